package io.pixstack.sim;

import io.pixstack.api.Scheduler;
import io.pixstack.api.util.Text;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes threads wait in virtual time. There are three kinds: the driver advances the clock, a {@link SimulatedThread}
 * hands its turn back, and a guest, which is any other, waits in real time.
 */
final class VirtualScheduler implements Scheduler {
    /** Routing protocols keep the clock busy for ever, so the driver's waits need a limit. */
    private static final Duration LONGEST_WAIT = Duration.ofDays(1);

    private static final long PACE_NANOS = 1_000_000;
    private static final long THREAD_START_NANOS = 1_000_000_000;
    private static final int MOST_NAMED = 5;

    /** How many threads each thread has made. A thread's constructor calls {@code childValue} on the one that makes it. */
    private static final ThreadLocal<AtomicInteger> CHILDREN = new InheritableThreadLocal<>() {
        @Override
        protected AtomicInteger initialValue() {
            return new AtomicInteger();
        }

        @Override
        protected AtomicInteger childValue(AtomicInteger parent) {
            parent.incrementAndGet();
            return new AtomicInteger();
        }
    };

    private final VirtualTime time;
    private final Duration realPatience;
    private final ReentrantLock driving = new ReentrantLock();
    private final Set<SimulatedThread> threads = Collections.synchronizedSet(new LinkedHashSet<>());
    private volatile Thread driver = Thread.currentThread();
    private volatile boolean hasGuests;
    private volatile int knownChildren = CHILDREN.get().get();

    VirtualScheduler(VirtualTime time, Duration realPatience) {
        this.time = time;
        this.realPatience = realPatience;
    }

    /** Makes the calling thread the driver, and runs events on it. */
    boolean drive(BooleanSupplier events) {
        if (own(Thread.currentThread()) != null) {
            throw new IllegalStateException(
                    "an application cannot advance the clock that it runs by; call threads().sleep to let time pass");
        }
        if (!isDriver()) {
            driver = Thread.currentThread();
            knownChildren = CHILDREN.get().get();
        }
        return exclusively(events);
    }

    /** Remembers whether any guest has used the clock. */
    void noteCaller() {
        if (!isDriver() && !isStackThread() && own(Thread.currentThread()) == null) {
            hasGuests = true;
        }
    }

    @Override
    public boolean isStackThread() {
        return driving.isHeldByCurrentThread();
    }

    @Override
    public Thread start(String name, Runnable body) {
        SimulatedThread thread = new SimulatedThread(name, time, realPatience, () -> {
            try {
                body.run();
            } finally {
                threads.remove(Thread.currentThread());
            }
        });
        threads.add(thread);
        thread.begin();
        return thread;
    }

    @Override
    public void stop(Thread thread) {
        if (thread instanceof SimulatedThread simulated) {
            simulated.runToEnd();
        }
    }

    @Override
    public boolean await(BooleanSupplier condition, long nanos) throws InterruptedException {
        // A wait that would end beyond the clock's range has no limit.
        long limit = nanos >= FOREVER - time.nanoTime() ? FOREVER : nanos;
        SimulatedThread self = own(Thread.currentThread());
        if (self != null) {
            return self.await(condition, limit);
        }
        if (nanos <= 0) {
            return condition.getAsBoolean();
        }
        long start = System.nanoTime();
        if (isDriver()) {
            advanceFor(condition, limit, start);
        }
        if (!isDriver()) {
            noteCaller();
            return Scheduler.super.await(condition, nanos - (System.nanoTime() - start));
        }
        if (condition.getAsBoolean()) {
            return true;
        }
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        if (limit == FOREVER) {
            throw endlessWait();
        }
        return false;
    }

    @Override
    public void wake(Thread thread) {
        SimulatedThread simulated = own(thread);
        if (simulated != null) {
            simulated.wake();
        } else {
            LockSupport.unpark(thread);
        }
    }

    /** Advances the clock until the driver's wait is over, or another thread becomes the driver. */
    private void advanceFor(BooleanSupplier condition, long nanos, long realStart) {
        BooleanSupplier over =
                () -> condition.getAsBoolean() || Thread.currentThread().isInterrupted() || !isDriver();
        exclusively(() -> {
            time.runDue();
            if (nanos != FOREVER) {
                return time.runUntil(over, time.nanoTime() + nanos);
            }
            long end = time.nanoTime() + LONGEST_WAIT.toNanos();
            boolean busy = true;
            while (busy && !over.getAsBoolean()) {
                busy = time.step(end);
            }
            return busy;
        });
        allowForGuests(over, nanos, realStart);
    }

    /** Gives other threads the real time that they need to do their part, before the driver's wait is taken to have failed. */
    private void allowForGuests(BooleanSupplier over, long nanos, long realStart) {
        // A thread that the driver has made may be about to become a guest, or the driver.
        int children = CHILDREN.get().get();
        if (children != knownChildren) {
            long end = System.nanoTime() + Math.min(nanos, THREAD_START_NANOS);
            while (!hasGuests && !over.getAsBoolean() && System.nanoTime() - end < 0) {
                LockSupport.parkNanos(PACE_NANOS);
            }
            knownChildren = over.getAsBoolean() ? knownChildren : children;
        }
        // With guests no run repeats anyway, so the clock goes on at the pace of the real one.
        long grace = Math.min(nanos, realPatience.toNanos());
        while (hasGuests && !over.getAsBoolean() && System.nanoTime() - realStart < grace) {
            LockSupport.parkNanos(PACE_NANOS);
            exclusively(() -> time.runUntil(over, time.nanoTime() + PACE_NANOS));
        }
    }

    private IllegalStateException endlessWait() {
        List<String> waiting = List.copyOf(threads).stream()
                .limit(MOST_NAMED)
                .map(SimulatedThread::describe)
                .toList();
        String problem = time.pendingTasks() == 0
                ? "nothing is left that could end this wait; start what it waits for first"
                : "this wait has not ended in " + Text.duration(LONGEST_WAIT)
                        + " of virtual time; start what it waits for first, or give it a longer timeout";
        return new IllegalStateException(
                problem + (waiting.isEmpty() ? "" : ". Also waiting: " + String.join(", ", waiting)));
    }

    private boolean exclusively(BooleanSupplier events) {
        driving.lock();
        try {
            return events.getAsBoolean();
        } finally {
            driving.unlock();
        }
    }

    private boolean isDriver() {
        return driver.equals(Thread.currentThread());
    }

    private @Nullable SimulatedThread own(Thread thread) {
        return thread instanceof SimulatedThread simulated && simulated.runsBy(time) ? simulated : null;
    }
}
