package io.pixstack.node.internal.environment;

import static java.util.Objects.requireNonNull;

import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.RejectedExecutionHandlers;
import io.pixstack.api.util.MemoryShortage;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A live stack's thread: a Netty event loop that hides no failure, and whose tasks cannot keep it from its sockets. */
final class StackLoop extends SingleThreadIoEventLoop {
    /**
     * How long tasks may follow one another before timers and sockets get a turn. Netty's default is a second, and it
     * reads the clock after every 64 tasks.
     */
    private static final long LONGEST_RUN_MILLIS = 1;

    private final Consumer<Throwable> faults;
    private final Runnable guard = this::runPolled;
    private @Nullable Runnable polled;

    @SuppressWarnings("NullAway") // a loop need belong to no group
    StackLoop(String threadName, Consumer<Throwable> faults) {
        super(
                null,
                new DefaultThreadFactory(threadName, false),
                Epoll.isAvailable() ? EpollIoHandler.newFactory() : NioIoHandler.newFactory(),
                Integer.MAX_VALUE,
                RejectedExecutionHandlers.reject(),
                LONGEST_RUN_MILLIS);
        this.faults = faults;
    }

    /** Netty would end the loop with a line in its log, and leave the process alive. */
    @Override
    protected void run() {
        try {
            super.run();
        } catch (OutOfMemoryError e) {
            MemoryShortage.escalate(e);
            throw e;
        }
    }

    /** Netty would give what a task throws to its own log. It runs each task before it polls the next, so one guard does. */
    @Override
    protected @Nullable Runnable pollTask() {
        polled = super.pollTask();
        return polled == null ? null : guard;
    }

    /** Netty would keep what a timer throws in a future that nobody reads. */
    Runnable loud(Runnable task) {
        return () -> runLoudly(task);
    }

    private void runPolled() {
        runLoudly(requireNonNull(polled));
    }

    private void runLoudly(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException | Error e) {
            MemoryShortage.escalate(e);
            faults.accept(e);
        }
    }
}
