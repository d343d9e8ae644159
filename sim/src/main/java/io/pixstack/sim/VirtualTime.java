package io.pixstack.sim;

import io.pixstack.api.Environment;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;

/** A clock that moves only from one event to the next. Any number of stacks share one, on one thread. */
public final class VirtualTime {
    private final Agenda tasks = new Agenda();
    private final Queue<Runnable> fromOtherThreads = new ConcurrentLinkedQueue<>();
    private long now;

    public VirtualTime() {}

    /** Returns the nanoseconds since the start. */
    public long nanoTime() {
        return now;
    }

    public Duration elapsed() {
        return Duration.ofNanos(now);
    }

    /** Runs a task after a delay: in order of time, and then of scheduling. */
    public Environment.Scheduled schedule(Duration delay, Runnable action) {
        return tasks.add(now + Math.max(0, delay.toNanos()), action);
    }

    /** Runs everything that is due within {@code time}, and leaves the clock that much later. */
    public void advance(Duration time) {
        advanceUntil(() -> false, time);
    }

    /** Runs events until a condition holds, for at most {@code limit}. Returns whether it holds. */
    public boolean advanceUntil(BooleanSupplier condition, Duration limit) {
        long end = now + Math.max(0, limit.toNanos());
        while (!condition.getAsBoolean()) {
            if (!step(end)) {
                now = end;
                return condition.getAsBoolean();
            }
        }
        return true;
    }

    /** Returns how many tasks are waiting for their time. */
    public int pendingTasks() {
        return tasks.pending();
    }

    void execute(Runnable action) {
        fromOtherThreads.add(action);
    }

    private boolean step(long end) {
        Runnable action = fromOtherThreads.poll();
        while (action == null) {
            long time = tasks.firstTime();
            if (time > end || time == Long.MAX_VALUE) {
                return false;
            }
            now = time;
            action = tasks.removeFirst();
        }
        action.run();
        return true;
    }
}
