package io.pixstack.api;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * Lets threads wait for a condition in a stack's time, where they would use {@code wait} and {@code notifyAll}. Any thread
 * may use it. {@link Threads#newSignal} gives one.
 */
public final class Signal {
    private final Threads threads;
    private final List<Thread> waiters = new CopyOnWriteArrayList<>();

    Signal(Threads threads) {
        this.threads = threads;
    }

    /**
     * Waits until a condition holds, and returns false if the time ran out first. The condition is tested at once, after
     * each {@link #signalAll}, and when the stack closes. Hold no lock while waiting.
     *
     * @param condition is tested on the waiting thread, and may be tested again after it has held
     * @param timeout of 292 years or more for no limit
     * @throws IllegalStateException on the stack's own thread, even if the condition holds
     */
    public boolean await(BooleanSupplier condition, Duration timeout) throws InterruptedException {
        threads.checkMayWait();
        if (condition.getAsBoolean()) {
            return true;
        }
        Thread waiter = Thread.currentThread();
        waiters.add(waiter);
        try {
            return threads.await(condition, TimeUnit.NANOSECONDS.convert(timeout));
        } finally {
            waiters.remove(waiter);
        }
    }

    /** Says that the waiters' conditions may now hold. It never blocks, so the stack's thread may call it. */
    public void signalAll() {
        for (Thread waiter : waiters) {
            threads.wake(waiter);
        }
    }
}
