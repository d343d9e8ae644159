package io.pixstack.api.socket;

import io.pixstack.api.Counter;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Signal;
import io.pixstack.api.address.Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.stream.StreamListener;
import io.pixstack.api.stream.StreamProtocol;
import java.io.Closeable;
import java.io.IOException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Accepts connections, for a thread that waits. It fails in the same ways as a {@link StreamSocket}.
 *
 * <pre>{@code
 * try (StreamServerSocket server = StreamServerSocket.listen(stack, "tcp", 7)) {
 *     while (true) {
 *         StreamSocket socket = server.accept();
 *         stack.threads().start(() -> serve(socket));
 *     }
 * }
 * }</pre>
 */
public final class StreamServerSocket implements Closeable {
    private static final int BACKLOG = 128;

    private final NetworkStack stack;
    private final Waits waits;
    private final Signal changed;
    private final int backlog;
    private final Counter backlogFull;
    private final Queue<StreamSocket> waiting = new ArrayDeque<>();
    private final StreamListener listener;
    private final Address local;
    private boolean closed;

    /** It must run on the stack's thread. */
    private <A extends Address> StreamServerSocket(
            NetworkStack stack, StreamProtocol<A> protocol, A endpoint, int backlog) {
        this.stack = stack;
        this.backlog = backlog;
        waits = new Waits(stack);
        changed = stack.threads().newSignal();
        backlogFull = stack.context().forLayer("socket").counter("backlog-full");
        listener = protocol.listen(endpoint, this::arrived);
        local = listener.local();
    }

    /**
     * Listens to a port on all of a stack's addresses, or with 0 to any free port. Up to 128 connections wait to be
     * accepted, and any more are reset.
     *
     * @param protocol its name, such as {@code tcp}
     * @throws BadInputException if the stack has no such protocol, or the port is in use
     */
    public static StreamServerSocket listen(NetworkStack stack, String protocol, int port) throws IOException {
        return listen(stack, protocol, port, BACKLOG);
    }

    /** Listens to a port, with room for {@code backlog} connections to wait. */
    public static StreamServerSocket listen(NetworkStack stack, String protocol, int port, int backlog)
            throws IOException {
        return listenToPort(stack, new Waits(stack).find(protocol), port, backlog);
    }

    /** Listens to a chosen endpoint of one of a stack's protocols. */
    public static <A extends Address> StreamServerSocket listen(
            NetworkStack stack, StreamProtocol<A> protocol, A local, int backlog) throws IOException {
        if (backlog < 1) {
            throw new IllegalArgumentException("the backlog must be at least 1, not " + backlog);
        }
        return new Waits(stack).call(() -> new StreamServerSocket(stack, protocol, local, backlog));
    }

    private static <A extends Address> StreamServerSocket listenToPort(
            NetworkStack stack, StreamProtocol<A> protocol, int port, int backlog) throws IOException {
        return listen(stack, protocol, new Waits(stack).call(() -> protocol.localEndpoint(port)), backlog);
    }

    /** Returns the endpoint, with the port that was chosen if any would do. */
    public Address local() {
        return local;
    }

    /**
     * Limits how long {@link #accept} waits before it throws {@link SocketTimeoutException}. The sockets that it gives have
     * no limit until they are given one.
     *
     * @param timeout zero, as at first, for no limit
     */
    public void setTimeout(Duration timeout) {
        waits.setTimeout(timeout);
    }

    /**
     * Waits for the next connection.
     *
     * @throws SocketException if this is closed, before or during the wait
     * @throws StreamException if the stack is
     */
    public StreamSocket accept() throws IOException {
        StreamSocket next = null;
        while (next == null) {
            if (!waits.await(changed, this::canAccept)) {
                throw waits.timedOut("nobody connected to " + local);
            }
            next = poll();
        }
        return next;
    }

    /** Refuses further connections, and resets those that wait. Those that were accepted go on. It does not wait. */
    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            waits.execute(listener::close);
            waiting.forEach(StreamSocket::reset);
            waiting.clear();
            changed.signalAll();
        }
    }

    private synchronized boolean canAccept() {
        return !waiting.isEmpty() || closed || stack.isClosed();
    }

    private synchronized @Nullable StreamSocket poll() throws IOException {
        if (closed) {
            throw new SocketException("the server socket is closed");
        }
        if (stack.isClosed()) {
            throw waits.stopped();
        }
        return waiting.poll();
    }

    private synchronized StreamHandler arrived(ByteStream stream) {
        StreamSocket socket = StreamSocket.accepting(stack, stream);
        if (closed) {
            stream.reset();
        } else if (waiting.size() >= backlog) {
            backlogFull.increment();
            stream.reset();
        } else {
            waiting.add(socket);
            changed.signalAll();
        }
        return socket.connection();
    }
}
