package io.pixstack.driver;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A TCP socket that never blocks, on the stack's event loop.
 *
 * <p>Netty's channels will not do here. On epoll they empty the system's buffer into memory when the peer ends its
 * output, whether or not anybody reads, and in 4.2.21 they break when a write to such a peer has to wait.
 */
interface HostSocket {
    // These notice a vanished peer in two minutes, where the system's defaults take two hours.
    Duration KEEP_IDLE = Duration.ofSeconds(60);
    Duration KEEP_INTERVAL = Duration.ofSeconds(15);
    int KEEP_COUNT = 4;

    /** Left alone, the system would grow the buffer to megabytes for a peer that does not read. */
    int SEND_BUFFER = 64 * 1024;

    /** The system lowers this to its own limit. */
    int BACKLOG = 4096;

    /** Learns when an operation that came up short is worth trying again. It may be told when it is not. */
    @FunctionalInterface
    interface Watcher {
        /**
         * Tells what is worth trying.
         *
         * @param input for reading or accepting
         * @param output for writing, or for finishing a connection
         * @param error what has broken the socket, if the system tells that unasked and the peer had not ended
         */
        void ready(boolean input, boolean output, @Nullable IOException error);
    }

    /** Joins the event loop, after {@link #listen} or {@link #connect}, or changes the watcher. */
    void watch(Watcher watcher) throws IOException;

    void listen(InetSocketAddress local) throws IOException;

    /** Returns null if no client waits. */
    @Nullable
    HostSocket accept() throws IOException;

    /** Starts to connect. The watcher is told of output when {@link #finishConnect} is worth calling. */
    void connect(InetSocketAddress remote) throws IOException;

    boolean finishConnect() throws IOException;

    /** Sets up a connected socket for relaying. From then on closing resets it, even if the system closes it after a crash. */
    void configure() throws IOException;

    /** Fixes the receive buffer. A socket that is accepted starts with its listener's. */
    void setReceiveBuffer(int bytes) throws IOException;

    InetSocketAddress local();

    InetSocketAddress remote();

    /** Returns how many bytes it moved, or -1 at the end. */
    int read(ByteBuffer into) throws IOException;

    /** Writes until the system has no more room. */
    void write(ByteBuffer from) throws IOException;

    void shutdownOutput() throws IOException;

    /** Lets the system go on delivering what it holds after {@link #close}. */
    void linger() throws IOException;

    void close();
}
