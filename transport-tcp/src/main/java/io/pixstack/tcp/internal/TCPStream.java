package io.pixstack.tcp.internal;

import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamControls;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamException.Reason;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.tcp.TCPAddress;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A connection as its application sees it. News waits here until the end of the event that brought it. */
final class TCPStream implements ByteStream {
    private final Connection connection;
    private final SendBuffer outgoing;
    private final ReceiveWindow incoming;
    /** Null before the stream is accepted, and after the handler's last call. */
    private @Nullable StreamHandler handler;

    private @Nullable Consumer<Message> watcher;
    private @Nullable StreamException failure;
    private boolean justOpened;
    private boolean justArrived;
    private boolean toldDelivered;
    /** Whether the handler has had its last call, or has given up all calls by a reset. */
    private boolean toldEnd;

    private boolean endRead;
    private boolean closed;

    TCPStream(Connection connection) {
        this.connection = connection;
        outgoing = connection.sender.buffer;
        incoming = connection.receiver;
    }

    @Override
    public TCPAddress local() {
        return connection.endpoints.local();
    }

    @Override
    public TCPAddress remote() {
        return connection.endpoints.remote();
    }

    @Override
    public int read(ByteBuffer into) {
        if (closed) {
            return 0;
        }
        if (incoming.unread() == 0 && incoming.isFinished()) {
            if (!endRead) {
                endRead = true;
                connection.wake();
            }
            return END;
        }
        int length = incoming.read(into);
        if (incoming.hasOpened()) {
            connection.wake();
        }
        return length;
    }

    @Override
    public int write(ByteBuffer from) {
        if (outgoing.isEnded()) {
            throw new IllegalStateException("the output to " + remote() + " has been ended");
        }
        if (connection.state().isOver()) {
            return 0;
        }
        connection.wake();
        return outgoing.write(from, connection.sender.bufferWanted());
    }

    @Override
    public int unacknowledged() {
        return outgoing.length();
    }

    @Override
    public boolean canHalfClose() {
        return true;
    }

    @Override
    public void shutdownOutput() {
        outgoing.endOutput();
        connection.wake();
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            shutdownOutput();
            if (incoming.unread() > 0) {
                connection.abort(Reason.RESET, "the stream to " + remote() + " was closed with bytes unread");
            }
        }
    }

    @Override
    public void reset() {
        closed = true;
        outgoing.endOutput();
        if (!toldEnd) {
            toldEnd = true;
            handler = null;
            connection.abort();
            releaseIfDone();
        }
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        Sender sender = connection.sender;
        return new ControlTable()
                .answer(Controls.TIMING, () -> LinkTiming.of(connection.path.session))
                .answer(StreamControls.RETRANSMISSIONS, sender::retransmissions)
                .handle(StreamControls.SET_KEEP_ALIVE, connection.keepAlive::setEnabled)
                .handle(StreamControls.SET_NO_DELAY, sender::setNoDelay)
                .handle(StreamControls.SET_DELAYED_ACKS, connection.output::setDelayedAcks)
                .handle(StreamControls.LIMIT_SEGMENT, sender::limitSegment)
                .handle(StreamControls.LIMIT_WINDOW, sender::limitWindow)
                .handle(StreamControls.WATCH_SENT, connection.output::watch)
                .handle(StreamControls.WATCH_RECEIVED, observer -> {
                    watcher = observer;
                    return true;
                })
                .xControl(control);
    }

    /** Returns whether the application will read no more. */
    boolean isClosed() {
        return closed;
    }

    void attach(StreamHandler application) {
        handler = application;
        connection.node.connections.markOpen(connection);
    }

    /** @param acceptor null if this end opened the connection, and has its handler */
    void opened(@Nullable Function<ByteStream, StreamHandler> acceptor) {
        justOpened = true;
        if (acceptor != null) {
            try {
                StreamHandler accepted = acceptor.apply(this);
                if (!toldEnd) {
                    attach(accepted);
                }
            } catch (RuntimeException fault) {
                reset();
                throw fault;
            }
        }
    }

    void show(Message data) {
        if (watcher != null && data.length() > 0) {
            watcher.accept(data.view());
        }
    }

    void arrived() {
        justArrived = true;
    }

    void failed(StreamException cause) {
        if (failure == null && !toldEnd) {
            failure = cause;
        }
    }

    /** Calls the handler with the news. One that throws has lost its place in the stream, which is then reset. */
    void tell() {
        try {
            tellProgress();
            tellEnd();
        } catch (RuntimeException fault) {
            reset();
            throw fault;
        }
    }

    /** Frees the connection's place and its buffers' room, once neither the peer nor the application needs them. */
    void releaseIfDone() {
        if (handler == null && connection.state().isOver()) {
            incoming.close();
            connection.node.connections.release(connection);
        }
    }

    private void tellProgress() {
        if (justOpened && handler != null) {
            justOpened = false;
            handler.opened(this);
        }
        if (justArrived && handler != null && !closed) {
            justArrived = false;
            handler.readable(this);
        }
        if (handler != null && outgoing.takeRoom(connection.sender.bufferWanted())) {
            handler.writable(this);
        }
    }

    private void tellEnd() {
        if (handler != null
                && !toldDelivered
                && (connection.sender.isFINAcknowledged() || (connection.state().isOver() && failure == null))) {
            toldDelivered = true;
            handler.delivered(this);
        }
        StreamHandler last = handler;
        if (last != null && (failure != null || (toldDelivered && (endRead || closed)))) {
            handler = null;
            toldEnd = true;
            releaseIfDone();
            if (failure != null) {
                connection.node.counters.failed.increment();
                last.failed(this, failure);
            } else {
                last.closed(this);
            }
        }
    }
}
