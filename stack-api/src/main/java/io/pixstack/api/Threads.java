package io.pixstack.api;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Threads, waiting and the clock, for the applications of one stack. Any thread may use it.
 *
 * <p>On a live stack these are ordinary threads. In virtual time they take turns with the thread that drives the clock:
 * one runs at a time, and time passes only while all of them wait. So an application that waits only here and in the
 * stack's sockets runs in both, and repeats exactly in a lab.
 *
 * <p>Closing the stack interrupts its threads, and every later wait of theirs fails at once.
 */
public final class Threads {
    /** What a thread does. */
    @FunctionalInterface
    public interface Task {
        void run() throws Exception;
    }

    /** Ends a thread that catches the failures of its waits, and tries again without end. */
    private static final class Stopped extends Error {
        private static final long serialVersionUID = 1;

        Stopped() {
            super("this thread went on waiting after its stack had closed");
        }
    }

    /** What one of a stack's threads knows of itself. */
    private static final class Membership {
        final Threads owner;
        int refusedWaits;

        Membership(Threads owner) {
            this.owner = owner;
        }
    }

    /** Enough for a thread to close all its sockets as it ends. */
    private static final int MOST_REFUSED_WAITS = 10_000;

    private static final ThreadLocal<@Nullable Membership> MEMBERSHIP = new ThreadLocal<>();

    private final NetworkStack stack;
    private final Environment environment;
    private final Set<Thread> running = new LinkedHashSet<>();
    private final Set<Thread> waiting = Collections.synchronizedSet(new LinkedHashSet<>());
    private int started;

    Threads(NetworkStack stack, Environment environment) {
        this.stack = stack;
        this.environment = environment;
    }

    /**
     * Runs a task on a new thread. What it throws is a fault, as a layer's exception is: a live stack logs it, and a lab
     * throws it from the call in which time was passing. What it throws after the stack has closed is ignored.
     *
     * @throws IllegalStateException if the stack is closed
     */
    public void start(Task task) {
        spawn(() -> {
            try {
                if (!stack.isClosed()) {
                    task.run();
                }
            } catch (Exception | Error e) {
                report(e);
            }
        });
    }

    /**
     * Runs a task on a new thread, and gives its result or what it threw. Cancelling the future interrupts the thread.
     *
     * @throws IllegalStateException if the stack is closed
     */
    public <T extends @Nullable Object> CompletableFuture<T> submit(Callable<T> task) {
        CompletableFuture<T> result = newFuture();
        Thread thread = spawn(() -> {
            try {
                if (stack.isClosed()) {
                    result.completeExceptionally(new CancellationException(closedMessage()));
                } else if (!result.isDone()) {
                    result.complete(task.call());
                }
            } catch (Exception | Error e) {
                result.completeExceptionally(e);
            }
        });
        var unused = result.whenComplete((value, failure) -> {
            if (result.isCancelled()) {
                thread.interrupt();
            }
        });
        return result;
    }

    public void sleep(Duration time) throws InterruptedException {
        newSignal().await(() -> false, time);
    }

    /** Returns a time in nanoseconds that never goes back. Only differences mean anything. */
    public long nanoTime() {
        return environment.nanoTime();
    }

    /** Returns the time of day, which may be wrong and may jump. */
    public Instant wallClock() {
        return environment.wallClock();
    }

    /**
     * Returns a future whose {@code join} and {@code get} wait in the stack's time. So do those of the futures that its
     * methods give, but not those of {@code allOf} and {@code anyOf}.
     */
    public <T extends @Nullable Object> CompletableFuture<T> newFuture() {
        return new StackFuture<>(this);
    }

    public Signal newSignal() {
        return new Signal(this);
    }

    /** Returns whether the calling thread belongs to a stack that has closed. */
    static boolean isStopping() {
        Membership self = MEMBERSHIP.get();
        return self != null && self.owner.stack.isClosed();
    }

    void checkMayWait() throws InterruptedException {
        if (environment.scheduler().isStackThread()) {
            throw new IllegalStateException("this call waits for the stack " + stack.name()
                    + ", so it would hang the stack's own thread; make it in a task given to threads().start,"
                    + " or use callbacks");
        }
        Membership self = MEMBERSHIP.get();
        if (self != null && self.owner.stack.isClosed()) {
            if (++self.refusedWaits > MOST_REFUSED_WAITS) {
                throw new Stopped();
            }
            throw new InterruptedException(self.owner.closedMessage());
        }
    }

    boolean await(BooleanSupplier condition, long nanos) throws InterruptedException {
        Thread waiter = Thread.currentThread();
        waiting.add(waiter);
        try {
            return environment.scheduler().await(condition, nanos);
        } finally {
            waiting.remove(waiter);
        }
    }

    void wake(Thread waiter) {
        environment.scheduler().wake(waiter);
    }

    /** Ends the threads, in the order in which they were started. The stack has closed. */
    void stop() {
        List<Thread> threads;
        synchronized (running) {
            threads = List.copyOf(running);
        }
        RuntimeException first = null;
        for (Thread thread : threads) {
            try {
                environment.scheduler().stop(thread);
            } catch (RuntimeException stuck) {
                first = first == null ? stuck : first;
            }
        }
        waiting.forEach(this::wake);
        if (first != null) {
            throw first;
        }
    }

    private Thread spawn(Runnable body) {
        synchronized (running) {
            if (stack.isClosed()) {
                throw new IllegalStateException(closedMessage());
            }
            Thread thread = environment.scheduler().start(stack.name() + "-application-" + ++started, () -> {
                MEMBERSHIP.set(new Membership(this));
                try {
                    body.run();
                } finally {
                    synchronized (running) {
                        running.remove(Thread.currentThread());
                    }
                }
            });
            running.add(thread);
            return thread;
        }
    }

    private void report(Throwable failure) {
        CompletionException fault = new CompletionException(
                "the thread " + Thread.currentThread().getName() + " ended with " + failure, failure);
        // A live stack tells faults apart by where they were thrown.
        fault.setStackTrace(failure.getStackTrace());
        try {
            stack.context().forLayer("application").execute(() -> {
                throw fault;
            });
        } catch (RejectedExecutionException stackHasClosed) {
            // That is how a thread of a closed stack is expected to end.
        }
    }

    private String closedMessage() {
        return "the stack " + stack.name() + " is closed";
    }
}
