package io.pixstack.driver;

import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamException.Reason;
import io.pixstack.api.stream.StreamHandler;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A TCP socket of the host, as a stream. Its only buffers are the system's, so it has no room until it has opened. */
final class HostStream implements ByteStream {
    private static final Address UNBOUND = new HostEndpoint(new HostPort("0.0.0.0", 0));

    private final Context context;
    private final Address remote;
    private final Consumer<HostStream> onEnd;
    private final ReceiveWindow window;
    private Address local = UNBOUND;
    /** Null until it has opened, and after it has ended. */
    private @Nullable HostSocket socket;
    /** Null once it has been told the last, or is to be told no more. */
    private @Nullable StreamHandler handler;
    /** What had arrived when the stream failed. */
    private ByteBuffer salvaged = ByteBuffer.allocate(0);

    private boolean outputEnded;
    private boolean inputEnded;
    private boolean readsNoMore;
    private boolean owesWritable;
    private boolean ended;
    private boolean abandoned;

    /** @param onEnd is told when the stream has ended, for whatever reason */
    HostStream(Context context, Address remote, Consumer<HostStream> onEnd) {
        this.context = context;
        this.remote = remote;
        this.onEnd = onEnd;
        window = new ReceiveWindow(context);
    }

    void setHandler(StreamHandler first) {
        handler = abandoned ? null : first;
    }

    /** Takes over a socket that is connected. The handler, which may yet be set, is told in {@link #announce}. */
    void open(HostSocket connected) {
        socket = connected;
        try {
            connected.configure();
            connected.watch(this::ready);
            local = HostEndpoint.of(connected.local());
            if (outputEnded) {
                endOutput(connected);
            }
        } catch (IOException e) {
            broke(e);
        }
    }

    /** Tells the handler that the stream has opened, and of whatever came with that. */
    void announce() {
        tell(StreamHandler::opened);
        ready(true, true, null);
    }

    boolean hasEnded() {
        return ended;
    }

    /** Resets the socket, and tells the handler why in a later event. */
    void fail(StreamException failure) {
        if (!ended) {
            end();
            context.post(() -> {
                if (salvaged.hasRemaining() && !readsNoMore) {
                    tell(StreamHandler::readable);
                }
                tellLast((last, stream) -> last.failed(stream, failure));
            });
        }
    }

    @Override
    public Address local() {
        return local;
    }

    @Override
    public Address remote() {
        return remote;
    }

    @Override
    public int read(ByteBuffer into) {
        if (inputEnded) {
            return END;
        }
        if (socket == null) {
            int count = Math.min(into.remaining(), salvaged.remaining());
            into.put(salvaged.slice().limit(count));
            salvaged.position(salvaged.position() + count);
            return count;
        }
        try {
            int count = socket.read(into);
            if (count < 0) {
                inputEnded = true;
                finishIfDone();
                return END;
            }
            window.carried(socket, count);
            return count;
        } catch (IOException e) {
            broke(e);
            return 0;
        }
    }

    @Override
    public int write(ByteBuffer from) {
        if (outputEnded) {
            throw new IllegalStateException("the output to " + remote + " has been ended");
        }
        int start = from.position();
        try {
            if (socket != null) {
                socket.write(from);
            }
        } catch (IOException e) {
            broke(e);
        }
        owesWritable |= from.hasRemaining();
        return from.position() - start;
    }

    @Override
    public int unacknowledged() {
        return 0;
    }

    @Override
    public boolean canHalfClose() {
        return true;
    }

    @Override
    public void shutdownOutput() {
        if (outputEnded) {
            return;
        }
        outputEnded = true;
        owesWritable = false;
        try {
            if (socket != null) {
                endOutput(socket);
            }
        } catch (IOException e) {
            broke(e);
        }
    }

    @Override
    public void close() {
        readsNoMore = true;
        refuseInput();
        shutdownOutput();
    }

    @Override
    public void reset() {
        abandoned = true;
        outputEnded = true;
        handler = null;
        end();
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return Optional.empty();
    }

    private void ready(boolean input, boolean output, @Nullable IOException error) {
        if (error != null) {
            broke(error);
        }
        if (input && readsNoMore) {
            refuseInput();
        } else if (input && !inputEnded && !ended) {
            tell(StreamHandler::readable);
        }
        if (output && owesWritable && !ended) {
            owesWritable = false;
            tell(StreamHandler::writable);
        }
    }

    private void endOutput(HostSocket open) throws IOException {
        open.shutdownOutput();
        context.post(() -> tell(StreamHandler::delivered));
        finishIfDone();
    }

    private void refuseInput() {
        if (read(ByteBuffer.allocate(1)) > 0) {
            fail(new StreamException(Reason.RESET, remote + " sent bytes that were never read"));
        }
    }

    private void finishIfDone() throws IOException {
        if (inputEnded && outputEnded && socket != null) {
            socket.linger();
            end();
            context.post(() -> tellLast(StreamHandler::closed));
        }
    }

    private void broke(IOException cause) {
        if (socket != null && !inputEnded) {
            salvaged = window.salvage(socket);
        }
        String words = SocketFailures.reason(cause);
        fail(
                words.contains("timed out")
                        ? new StreamException(Reason.TIMED_OUT, remote + " has stopped answering")
                        : new StreamException(
                                Reason.RESET, "the connection with " + remote + " broke (" + words + ")"));
    }

    private void end() {
        if (!ended) {
            ended = true;
            if (socket != null) {
                socket.close();
                socket = null;
            }
            onEnd.accept(this);
        }
    }

    private void tellLast(BiConsumer<StreamHandler, ByteStream> news) {
        tell(news);
        handler = null;
    }

    /** What a handler throws must not reach the event loop, which would pause for a second. */
    private void tell(BiConsumer<StreamHandler, ByteStream> news) {
        try {
            if (handler != null) {
                news.accept(handler, this);
            }
        } catch (RuntimeException | Error e) {
            SocketFailures.reportIfFault(context, e);
            fail(new StreamException(Reason.RESET, "a fault of this node ended the connection with " + remote));
        }
    }
}
