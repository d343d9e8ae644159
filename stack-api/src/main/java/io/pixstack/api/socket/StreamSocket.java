package io.pixstack.api.socket;

import io.pixstack.api.Control;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamControls;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamProtocol;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * One end of a connection, for a thread that waits.
 *
 * <pre>{@code
 * try (StreamSocket socket = StreamSocket.connect(stack, "tcp", "10.44.0.3:7")) {
 *     socket.output().write(request);
 *     socket.shutdownOutput();
 *     byte[] reply = socket.input().readAllBytes();
 * }
 * }</pre>
 *
 * <p>A connection that cannot be made, or breaks, gives a {@link StreamException} with the reason, and never the end of
 * the input. An interrupted wait gives an {@link InterruptedIOException}, and leaves the thread interrupted. On the stack's
 * own thread, each method that could wait throws {@link IllegalStateException}.
 */
public final class StreamSocket implements Closeable {
    private final Waits waits;
    private final Connection connection;
    private final InputStream input = new Input();
    private final OutputStream output = new Output();

    private StreamSocket(NetworkStack stack) {
        waits = new Waits(stack);
        connection = new Connection(stack, waits);
    }

    /**
     * Connects, waiting for as long as the protocol tries.
     *
     * @param protocol its name, such as {@code tcp}
     * @param remote as people type it, such as {@code 10.44.0.3:7}
     * @throws BadInputException if the stack has no such protocol, or that has no such endpoint
     */
    public static StreamSocket connect(NetworkStack stack, String protocol, String remote) throws IOException {
        return connect(stack, protocol, remote, Duration.ZERO);
    }

    /** Connects within a timeout, which stays as the socket's: see {@link #setTimeout}. */
    public static StreamSocket connect(NetworkStack stack, String protocol, String remote, Duration timeout)
            throws IOException {
        StreamSocket socket = new StreamSocket(stack);
        StreamProtocol<?> found = socket.waits.find(protocol);
        return socket.open(() -> socket.begin(found, remote), timeout);
    }

    /** Connects by one of a stack's protocols, from a chosen endpoint, within a timeout that stays as the socket's. */
    public static <A extends Address> StreamSocket connect(
            NetworkStack stack, StreamProtocol<A> protocol, A local, A remote, Duration timeout) throws IOException {
        StreamSocket socket = new StreamSocket(stack);
        return socket.open(() -> protocol.connect(local, remote, socket.connection), timeout);
    }

    /** Makes the socket of a stream that is being accepted. It must run on the stack's thread. */
    static StreamSocket accepting(NetworkStack stack, ByteStream stream) {
        StreamSocket socket = new StreamSocket(stack);
        socket.connection.attach(stream);
        return socket;
    }

    Connection connection() {
        return connection;
    }

    public Address local() {
        return connection.local();
    }

    public Address remote() {
        return connection.remote();
    }

    /** Returns what the peer sends. Closing it closes the socket. */
    public InputStream input() {
        return input;
    }

    /**
     * Returns the way to the peer. What is written goes without a flush, and a write waits only while the buffers are full.
     * Closing it closes the socket.
     */
    public OutputStream output() {
        return output;
    }

    /**
     * Limits how long a read waits for a byte, and how long a write or a close waits while the peer acknowledges nothing.
     * They then throw {@link SocketTimeoutException}. After a read or a write, the socket can still be used.
     *
     * @param timeout zero, as at first, for no limit
     */
    public void setTimeout(Duration timeout) {
        waits.setTimeout(timeout);
    }

    /** Performs one of the {@link StreamControls}. The result is empty if the protocol does not have it. */
    public <R> Optional<R> control(Control<R> control) throws IOException {
        return waits.call(() -> connection.stream().xControl(control));
    }

    /** Returns whether the peer can go on sending after {@link #shutdownOutput}. */
    public boolean canHalfClose() throws IOException {
        return waits.call(() -> connection.stream().canHalfClose());
    }

    /** Ends the output after all that was written, so that the peer reads to its end. It does not wait. */
    public void shutdownOutput() throws IOException {
        connection.shutdownOutput();
    }

    /** Abandons the connection at once, so that the peer's end fails. It does not wait, and it closes the socket. */
    public void reset() {
        connection.reset();
    }

    /** Returns whether {@link #close} or {@link #reset} has been called. */
    public boolean isClosed() {
        return connection.isClosed();
    }

    /**
     * Ends the output, and waits until the peer's stack has acknowledged all of it. When this returns, the stack may be
     * closed. Bytes from the peer that are unread, or that come later, reset the connection. So do a timeout and an
     * interruption.
     *
     * @throws StreamException if some of the output may not have arrived, unless a read or a write has thrown that already
     */
    @Override
    public void close() throws IOException {
        waits.checkThread();
        if (connection.close()) {
            try {
                awaitOutput(connection::isOutputSettled);
            } catch (InterruptedIOException e) {
                reset();
                throw e;
            }
            connection.checkOutputArrived();
        }
    }

    @Override
    public String toString() {
        return local() + " to " + remote();
    }

    private <A extends Address> ByteStream begin(StreamProtocol<A> protocol, String remote) {
        return protocol.connect(protocol.parse(remote), connection);
    }

    private StreamSocket open(Supplier<ByteStream> connect, Duration timeout) throws IOException {
        setTimeout(timeout);
        waits.call(() -> {
            connection.attach(connect.get());
            return true;
        });
        try {
            if (!waits.await(connection.readers, connection::hasOpenedOrFailed)) {
                throw waits.timedOut(remote() + " did not answer");
            }
        } catch (InterruptedIOException e) {
            reset();
            throw e;
        }
        connection.checkOpened();
        return this;
    }

    /** A radio can take minutes to empty the buffers, so the timeout starts again if any byte has got through. */
    private void awaitOutput(BooleanSupplier condition) throws IOException {
        long before = waits.hasTimeout() && !condition.getAsBoolean() ? acknowledged() : 0;
        while (!waits.await(connection.writers, condition)) {
            long now = acknowledged();
            if (now == before && !condition.getAsBoolean()) {
                throw waits.timedOut(remote() + " acknowledged nothing");
            }
            before = now;
        }
    }

    private long acknowledged() throws IOException {
        return waits.call(connection::acknowledged);
    }

    private final class Input extends InputStream {
        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            Objects.checkFromIndexSize(offset, length, into.length);
            waits.checkThread();
            int taken = length == 0 ? 0 : connection.read(into, offset, length);
            while (taken == 0 && length > 0) {
                if (!waits.await(connection.readers, connection::canRead)) {
                    throw waits.timedOut(remote() + " sent nothing");
                }
                taken = connection.read(into, offset, length);
            }
            return taken;
        }

        @Override
        public int available() throws IOException {
            return connection.available();
        }

        @Override
        public void close() throws IOException {
            StreamSocket.this.close();
        }
    }

    private final class Output extends OutputStream {
        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] from, int offset, int length) throws IOException {
            Objects.checkFromIndexSize(offset, length, from.length);
            waits.checkThread();
            int taken = length == 0 ? 0 : connection.write(from, offset, length);
            try {
                while (taken < length) {
                    awaitOutput(connection::canWrite);
                    taken += connection.write(from, offset + taken, length - taken);
                }
            } catch (InterruptedIOException e) {
                e.bytesTransferred = taken;
                throw e;
            }
        }

        @Override
        public void close() throws IOException {
            StreamSocket.this.close();
        }
    }
}
