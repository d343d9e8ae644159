package io.pixstack.node.lab;

import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs a lab at the pace of the real clock, and between its events runs the tasks of other threads. The events and their
 * order are those of any other run.
 */
public final class Pacer implements Executor {
    /** How often an idle lab moves on, and the longest that a busy one keeps a task waiting. */
    static final Duration STEP = Duration.ofMillis(50);

    /** Time that is lost beyond this is not made up, so that a lab does not race after a stall or a laptop's sleep. */
    static final Duration MOST_LAG = Duration.ofSeconds(1);

    /** How long the lab counts as behind after it has lost time. */
    private static final Duration BEHIND = Duration.ofSeconds(3);

    private final Lab lab;
    private final LongSupplier realTime;
    private final LongConsumer pause;
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private volatile @Nullable Thread runner;
    private volatile boolean stopped;
    private long behindUntil;

    public Pacer(Lab lab) {
        this(lab, System::nanoTime, LockSupport::parkNanos);
    }

    Pacer(Lab lab, LongSupplier realTime, LongConsumer pause) {
        this.lab = lab;
        this.realTime = realTime;
        this.pause = pause;
        behindUntil = realTime.getAsLong();
    }

    /** Runs the lab for so much virtual time. Returns false if {@link #stop} or an interrupt came first. */
    public boolean runFor(Duration duration) {
        runner = Thread.currentThread();
        long end = lab.elapsed().plus(duration).toNanos();
        long origin = realTime.getAsLong() - lab.elapsed().toNanos();
        while (!stopped && !Thread.currentThread().isInterrupted()) {
            long now = realTime.getAsLong();
            long lost = now - origin - lab.elapsed().plus(MOST_LAG).toNanos();
            if (lost > 0) {
                origin += lost;
                behindUntil = now + BEHIND.toNanos();
            }
            long due = Math.min(now - origin, end);
            boolean cutShort = lab.runUntil(
                    () -> realTime.getAsLong() - now > STEP.toNanos(),
                    Duration.ofNanos(due).minus(lab.elapsed()));
            if (!cutShort && due == end) {
                return true;
            }
            if (!runTasks() && !cutShort) {
                pause.accept(Math.min(STEP.toNanos(), end - due));
            }
        }
        return false;
    }

    /** Has {@link #runFor} run a task, which may use the lab but should not let time pass. Any thread may call this. */
    @Override
    public void execute(Runnable task) {
        tasks.add(task);
        LockSupport.unpark(runner);
    }

    /** Makes {@link #runFor} return soon, now and from now on. Any thread may call this. */
    public void stop() {
        stopped = true;
        LockSupport.unpark(runner);
    }

    /** Returns whether the lab has lately been too slow for the real clock. Call it from a task. */
    public boolean isBehind() {
        return behindUntil - realTime.getAsLong() > 0;
    }

    /** Runs the tasks that are waiting now, and returns whether there were any. */
    private boolean runTasks() {
        int waiting = tasks.size();
        for (int i = 0; i < waiting; i++) {
            tasks.remove().run();
        }
        return waiting > 0;
    }
}
