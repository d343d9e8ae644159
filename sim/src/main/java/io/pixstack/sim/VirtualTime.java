package io.pixstack.sim;

import io.pixstack.api.Environment;
import io.pixstack.api.Scheduler;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;

/**
 * A clock that moves only from one event to the next. Any number of stacks share one, on one thread.
 *
 * <p>That thread, the driver, is the one that last advanced the clock, or else the one that made it. When it waits for a
 * stack, as in a socket, the clock advances until the wait ends. The {@link io.pixstack.api.Threads} of the stacks take
 * turns with it. Any other thread waits in real time, for the driver to get there.
 */
public final class VirtualTime {
    /** How long an application's thread may wait for something that this clock does not know of. */
    private static final Duration REAL_PATIENCE = Duration.ofSeconds(5);

    private final Agenda tasks = new Agenda();
    private final Queue<Runnable> fromOtherThreads = new ConcurrentLinkedQueue<>();
    private final Queue<Runnable> whenIdle = new ConcurrentLinkedQueue<>();
    private final VirtualScheduler scheduler;
    private long now;

    public VirtualTime() {
        this(REAL_PATIENCE);
    }

    VirtualTime(Duration realPatience) {
        scheduler = new VirtualScheduler(this, realPatience);
    }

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
        return scheduler.drive(() -> runUntil(condition, now + Math.max(0, limit.toNanos())));
    }

    /** Returns how many tasks are waiting for their time. */
    public int pendingTasks() {
        return tasks.pending();
    }

    Scheduler scheduler() {
        return scheduler;
    }

    void execute(Runnable action) {
        scheduler.noteCaller();
        fromOtherThreads.add(action);
    }

    /** Runs a task at the present time, once nothing else is due. Any thread may call this. */
    void executeWhenIdle(Runnable action) {
        whenIdle.add(action);
    }

    boolean runUntil(BooleanSupplier condition, long end) {
        while (!condition.getAsBoolean()) {
            if (!step(end)) {
                now = end;
                return condition.getAsBoolean();
            }
        }
        return true;
    }

    /** Runs the scheduled tasks that are due, such as those that give a new stack's devices their carrier. */
    void runDue() {
        while (tasks.firstTime() <= now) {
            Runnable action = tasks.removeFirst();
            if (action != null) {
                action.run();
            }
        }
    }

    /** Runs the next event, and returns false if there is none until {@code end}. */
    boolean step(long end) {
        Runnable action = fromOtherThreads.poll();
        while (action == null) {
            long time = tasks.firstTime();
            if (time > now && (action = whenIdle.poll()) != null) {
                break;
            }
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
