package io.pixstack.api;

import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * How an {@link Environment} runs the threads of applications, and makes them wait. The defaults use the machine's
 * threads and its clock. Applications use {@link Threads}, and not this.
 */
@FunctionalInterface
public interface Scheduler {
    /** The length of a wait that has no limit. */
    long FOREVER = Long.MAX_VALUE;

    /** Returns whether the calling thread is running one of the stack's events, and so must not wait. */
    boolean isStackThread();

    /** Starts a thread. It does not run {@code body} inside this call. */
    default Thread start(String name, Runnable body) {
        Thread thread = new Thread(body, name);
        thread.start();
        return thread;
    }

    /** Interrupts a thread that {@link #start} gave, whose stack has closed. */
    default void stop(Thread thread) {
        thread.interrupt();
    }

    /** Waits until a condition holds, testing it after each {@link #wake}. Returns false if the time ran out first. */
    default boolean await(BooleanSupplier condition, long nanos) throws InterruptedException {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            long left = nanos - (System.nanoTime() - start);
            if (left <= 0) {
                return false;
            }
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            LockSupport.parkNanos(this, left);
        }
        return true;
    }

    /** Makes a thread that is in {@link #await}, or is about to be, test its condition. Any thread may call this. */
    default void wake(Thread thread) {
        LockSupport.unpark(thread);
    }
}
