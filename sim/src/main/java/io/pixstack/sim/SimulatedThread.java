package io.pixstack.sim;

import io.pixstack.api.Environment;
import io.pixstack.api.Scheduler;
import io.pixstack.api.util.Text;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/** An application's thread in virtual time. It runs only in its turns, during which the thread that gave the turn waits. */
final class SimulatedThread extends Thread {
    /** How often the thread is looked at before the real patience runs out. */
    private static final int LOOKS = 50;

    private final VirtualTime time;
    private final Duration realPatience;
    private final Runnable body;
    private final Semaphore turnGiven = new Semaphore(0);
    private final Semaphore turnOver = new Semaphore(0);
    private final AtomicBoolean turnDue = new AtomicBoolean(true);
    private boolean inTurn;
    private boolean stopping;
    private volatile boolean ended;
    private volatile boolean abandoned;

    SimulatedThread(String name, VirtualTime time, Duration realPatience, Runnable body) {
        super(null, null, name, 0, false);
        this.time = time;
        this.realPatience = realPatience;
        this.body = body;
        // A lab that is never closed must not keep the program alive.
        setDaemon(true);
    }

    @Override
    public void run() {
        try {
            body.run();
        } finally {
            ended = true;
            turnOver.release();
        }
    }

    @Override
    public void interrupt() {
        super.interrupt();
        if (!equals(currentThread())) {
            wake();
        }
    }

    boolean runsBy(VirtualTime clock) {
        return time == clock;
    }

    /** Asks for the first turn. That comes after all else that is due, when a new stack's devices have their carrier. */
    void begin() {
        time.executeWhenIdle(this::giveTurn);
    }

    /** Asks for a turn after the present event, so that the thread keeps up with any burst. Any thread may call this. */
    void wake() {
        if (turnDue.compareAndSet(false, true)) {
            time.execute(this::giveTurn);
        }
    }

    /** Hands back turns until a condition holds. Only this thread calls it. */
    boolean await(BooleanSupplier condition, long nanos) throws InterruptedException {
        checkNotAbandoned();
        long start = time.nanoTime();
        Environment.Scheduled alarm =
                nanos == Scheduler.FOREVER ? () -> {} : time.schedule(Duration.ofNanos(nanos), this::wake);
        try {
            while (!condition.getAsBoolean()) {
                if (time.nanoTime() - start >= nanos) {
                    return false;
                }
                if (interrupted()) {
                    throw new InterruptedException();
                }
                turnOver.release();
                turnGiven.acquireUninterruptibly();
                checkNotAbandoned();
            }
            return true;
        } finally {
            alarm.cancel();
        }
    }

    /** Gives the last turn to a thread whose stack has closed, in which none of its waits can last. */
    void runToEnd() {
        stopping = true;
        super.interrupt();
        giveTurn();
    }

    /** Returns its name, and where the application's own code is. */
    String describe() {
        return getName()
                + Arrays.stream(getStackTrace())
                        .filter(frame -> !frame.getClassName().matches("(java|jdk|sun|io\\.pixstack)\\..*"))
                        .findFirst()
                        .map(frame -> " at " + frame)
                        .orElse("");
    }

    private void giveTurn() {
        turnDue.set(false);
        if (inTurn || ended || abandoned) {
            return;
        }
        inTurn = true;
        try {
            if (getState() == State.NEW) {
                start();
            } else {
                turnGiven.release();
            }
            awaitEndOfTurn();
        } finally {
            inTurn = false;
        }
    }

    private void awaitEndOfTurn() {
        long look = realPatience.toNanos() / LOOKS;
        boolean interrupted = false;
        try {
            int stuck = 0;
            boolean over = false;
            while (!over || (ended && isAlive())) {
                try {
                    if (over) {
                        join();
                    } else {
                        over = turnOver.tryAcquire(look, TimeUnit.NANOSECONDS);
                    }
                } catch (InterruptedException e) {
                    interrupted = true;
                }
                // A thread that computes, or stands at a debugger's breakpoint, may take as long as it likes.
                if (!over && (getState() != State.RUNNABLE || interrupted || stopping) && ++stuck > LOOKS) {
                    throw abandon();
                }
            }
        } finally {
            if (interrupted) {
                currentThread().interrupt();
            }
        }
    }

    private IllegalStateException abandon() {
        Throwable where = new Throwable("where " + getName() + " was");
        where.setStackTrace(getStackTrace());
        String message = "the thread " + describe() + " has held up virtual time for " + Text.duration(realPatience)
                + " of real time; an application may wait only in its stack's sockets and threads(), and must hold no"
                + " lock while it waits";
        abandoned = true;
        super.interrupt();
        turnGiven.release();
        return new IllegalStateException(message, where);
    }

    private void checkNotAbandoned() {
        if (abandoned) {
            throw new IllegalStateException("this thread held up virtual time, and gets no more turns");
        }
    }
}
