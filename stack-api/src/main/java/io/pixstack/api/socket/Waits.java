package io.pixstack.api.socket;

import io.pixstack.api.NetworkStack;
import io.pixstack.api.Signal;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamProtocol;
import io.pixstack.api.util.Text;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** A socket's dealings with its stack's thread, with the exceptions and the timeouts of {@code java.net}. */
final class Waits {
    private static final Duration FOREVER = ChronoUnit.FOREVER.getDuration();

    private final NetworkStack stack;
    private final Signal idle;
    private volatile Duration timeout = Duration.ZERO;

    Waits(NetworkStack stack) {
        this.stack = stack;
        idle = stack.threads().newSignal();
    }

    void setTimeout(Duration limit) {
        if (limit.isNegative()) {
            throw new IllegalArgumentException("a timeout cannot be negative; give zero for no limit");
        }
        timeout = limit;
    }

    boolean hasTimeout() {
        return !timeout.isZero();
    }

    /** Refuses the stack's own thread, whether or not this call would have had to wait. */
    void checkThread() throws InterruptedIOException {
        await(idle, () -> true);
    }

    /** Waits for a condition, which must hold once the stack has closed. Returns false after the timeout. */
    boolean await(Signal signal, BooleanSupplier condition) throws InterruptedIOException {
        Duration limit = timeout;
        try {
            return signal.await(condition, limit.isZero() ? FOREVER : limit);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            // That the stack has closed is the better reason, and the caller will find it.
            if (stack.isClosed()) {
                return true;
            }
            throw new InterruptedIOException("the thread was interrupted");
        }
    }

    SocketTimeoutException timedOut(String what) {
        return new SocketTimeoutException(what + " in " + Text.duration(timeout));
    }

    /** Runs a task on the stack's thread, and gives its result or throws what it threw. */
    <T> T call(Supplier<T> task) throws IOException {
        checkThread();
        CompletableFuture<T> result = stack.call(task);
        try {
            return result.join();
        } catch (CancellationException e) {
            throw stopped();
        } catch (CompletionException e) {
            if (!result.isCompletedExceptionally()) {
                // In virtual time, the wait passes on the fault of any layer or application.
                throw e;
            }
            if (stack.isClosed()) {
                throw stopped();
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Runs a task on the stack's thread, unless the stack has closed. */
    void execute(Runnable task) {
        try {
            stack.context().execute(task);
        } catch (RejectedExecutionException stackThreadHasEnded) {
            // The stack closed every stream and listener as it went.
        }
    }

    /** Returns the protocol that the stack offers under a name. */
    StreamProtocol<?> find(String name) throws IOException {
        return call(() -> StreamProtocol.find(stack, name).orElseThrow(() -> {
            List<String> names =
                    StreamProtocol.all(stack).stream().map(StreamProtocol::name).toList();
            return new BadInputException(stack.name() + " has no stream protocol " + Text.quote(name) + "; "
                    + (names.isEmpty() ? "add one, such as TCP, to its stack" : Text.suggest(name, names)));
        }));
    }

    StreamException stopped() {
        return new StreamException(StreamException.Reason.STOPPED, "the stack " + stack.name() + " is closed");
    }
}
