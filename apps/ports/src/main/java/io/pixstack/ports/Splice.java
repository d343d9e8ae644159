package io.pixstack.ports;

import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamException.Reason;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.util.Text;
import java.nio.ByteBuffer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Joins a client's stream to a stream to the target, and handles both. If either fails, it resets the other. */
final class Splice implements StreamHandler {
    private final Port port;
    private final ByteStream client;
    private final Pipe toTarget;
    private final Pipe fromTarget;
    private @Nullable ByteStream target;
    private boolean reached;
    private boolean wasReset;
    private int closed;
    private boolean active = true;

    Splice(Port port, Supplier<ByteBuffer> chunks, ByteStream client) {
        this.port = port;
        this.client = client;
        toTarget = new Pipe(chunks);
        fromTarget = new Pipe(chunks);
    }

    void connect(Function<StreamHandler, ByteStream> connect) {
        target = connect.apply(this);
    }

    /** Connects once the target has been found, by when the client may have spoken or gone. */
    void connectLate(Function<StreamHandler, ByteStream> connect) {
        if (!wasReset) {
            connect(connect);
            pump(true);
        }
    }

    @Override
    public void opened(ByteStream stream) {
        reached |= !isClient(stream);
    }

    @Override
    public void readable(ByteStream stream) {
        pump(isClient(stream));
    }

    @Override
    public void writable(ByteStream stream) {
        pump(!isClient(stream));
    }

    @Override
    public void closed(ByteStream stream) {
        if (++closed == 2) {
            port.ended(this);
        }
    }

    /** What the other stream has not sent yet is lost, as it would be in the failed end's own system. */
    @Override
    public void failed(ByteStream stream, StreamException failure) {
        reset();
        if (reached || isClient(stream)) {
            port.broke(client, failure);
        } else {
            port.couldNotOpen(client, failure);
        }
    }

    /** Turns the client away. */
    void abandon(StreamException reason) {
        if (!wasReset) {
            reset();
            port.couldNotOpen(client, reason);
        }
    }

    /** Resets a half-closed splice that has nothing to send, and has carried nothing since the last call. */
    void abandonIfForgotten() {
        boolean halfClosed = toTarget.hasEnded() || fromTarget.hasEnded();
        if (halfClosed && !active && isDrained()) {
            String silence = Text.duration(Splices.HALF_CLOSED_PATIENCE);
            failed(client, new StreamException(Reason.TIMED_OUT, "it was half closed, and silent for " + silence));
        }
        active = false;
    }

    void reset() {
        wasReset = true;
        client.reset();
        if (target != null) {
            target.reset();
        }
        port.ended(this);
    }

    private boolean isDrained() {
        return !toTarget.isStalled()
                && !fromTarget.isStalled()
                && client.unacknowledged() == 0
                && (target == null || target.unacknowledged() == 0);
    }

    private boolean isClient(ByteStream stream) {
        return stream.equals(client);
    }

    private void pump(boolean towardsTarget) {
        if (target == null) {
            return;
        }
        active = true;
        if (towardsTarget) {
            port.carriedToTarget(toTarget.pump(client, target));
        } else {
            port.carriedFromTarget(fromTarget.pump(target, client));
        }
    }
}
