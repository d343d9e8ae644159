package io.pixstack.driver;

import static java.util.Objects.requireNonNull;

import io.netty.channel.ChannelException;
import io.netty.channel.IoEvent;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoRegistration;
import io.netty.channel.epoll.EpollIoEvent;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.channel.epoll.EpollIoOps;
import io.netty.channel.unix.Errors;
import io.netty.channel.unix.FileDescriptor;
import io.netty.channel.unix.NativeInetAddress;
import io.netty.channel.unix.Socket;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.NotYetConnectedException;
import org.jspecify.annotations.Nullable;

/** Linux's socket on an epoll loop. Its events are edge-triggered, so one that is stalled costs nothing. */
final class EpollSocket implements HostSocket, EpollIoHandle {
    private static final int IPPROTO_TCP = 6;
    private static final int TCP_MAXSEG = 2;
    private static final int TCP_KEEPIDLE = 4;
    private static final int TCP_KEEPINTVL = 5;
    private static final int TCP_KEEPCNT = 6;
    private static final int TCP_WINDOW_CLAMP = 10;

    /** Linux sizes the peer's send buffer by the segment, and loopback's segment would make it over 2 MB at once. */
    private static final int SEGMENT = 1460;

    /** A length, an IPv6 address, its scope and a port, as Netty lays them out. */
    private static final int ACCEPTED_ADDRESS_SIZE = 25;

    /** As much as the largest window holds. */
    private static final int COPY_SIZE = 64 * 1024;

    /** Netty's calls take only direct buffers. */
    private static final ThreadLocal<ByteBuffer> COPY =
            ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(COPY_SIZE));

    private static final EpollIoOps EVENTS = EpollIoOps.EPOLLIN
            .with(EpollIoOps.EPOLLOUT)
            .with(EpollIoOps.EPOLLRDHUP)
            .with(EpollIoOps.EPOLLET);

    private final IoEventLoop loop;
    private final Socket socket;
    private @Nullable InetSocketAddress remote;
    private @Nullable IoRegistration registration;
    private @Nullable Watcher watcher;
    private boolean peerHasEnded;

    private EpollSocket(IoEventLoop loop, Socket socket) {
        this.loop = loop;
        this.socket = socket;
    }

    static HostSocket open(IoEventLoop loop, InetAddress address) throws IOException {
        try {
            return new EpollSocket(loop, new OneFamily(address));
        } catch (ChannelException e) {
            throw new IOException(e);
        }
    }

    @Override
    public void watch(Watcher next) throws IOException {
        watcher = next;
        if (registration == null) {
            Future<IoRegistration> joined = loop.register(this);
            if (!joined.isSuccess()) {
                throw new IOException(joined.cause());
            }
            registration = joined.getNow();
            try {
                registration.submit(EVENTS);
            } catch (UncheckedIOException e) {
                throw e.getCause();
            }
        }
    }

    @Override
    public void listen(InetSocketAddress local) throws IOException {
        socket.setIntOpt(IPPROTO_TCP, TCP_MAXSEG, SEGMENT);
        socket.setReuseAddress(true);
        socket.bind(local);
        socket.listen(BACKLOG);
    }

    @Override
    public @Nullable HostSocket accept() throws IOException {
        byte[] address = new byte[ACCEPTED_ADDRESS_SIZE];
        int descriptor = socket.accept(address);
        if (descriptor < 0) {
            return null;
        }
        EpollSocket accepted = new EpollSocket(loop, new Socket(descriptor));
        accepted.remote = NativeInetAddress.address(address, 1, address[0]);
        return accepted;
    }

    @Override
    public void connect(InetSocketAddress to) throws IOException {
        remote = to;
        socket.setIntOpt(IPPROTO_TCP, TCP_MAXSEG, SEGMENT);
        socket.connect(to);
    }

    @Override
    public boolean finishConnect() throws IOException {
        return socket.finishConnect();
    }

    @Override
    public void configure() throws IOException {
        socket.setSoLinger(0);
        socket.setTcpNoDelay(true);
        socket.setKeepAlive(true);
        socket.setSendBufferSize(SEND_BUFFER);
        socket.setIntOpt(IPPROTO_TCP, TCP_KEEPIDLE, (int) KEEP_IDLE.toSeconds());
        socket.setIntOpt(IPPROTO_TCP, TCP_KEEPINTVL, (int) KEEP_INTERVAL.toSeconds());
        socket.setIntOpt(IPPROTO_TCP, TCP_KEEPCNT, KEEP_COUNT);
    }

    @Override
    public void setReceiveBuffer(int bytes) throws IOException {
        socket.setReceiveBufferSize(bytes);
        // Linux doubles the buffer, but would keep the window within the size that the connection began with.
        socket.setIntOpt(IPPROTO_TCP, TCP_WINDOW_CLAMP, 2 * bytes);
    }

    @Override
    public InetSocketAddress local() {
        return socket.localAddress();
    }

    @Override
    public InetSocketAddress remote() {
        return requireNonNull(remote);
    }

    @Override
    public int read(ByteBuffer into) throws IOException {
        if (!into.hasRemaining()) {
            return 0;
        }
        ByteBuffer copy = COPY.get().clear();
        int count = socket.recv(copy, 0, Math.min(COPY_SIZE, into.remaining()));
        peerHasEnded |= count < 0;
        into.put(copy.limit(Math.max(0, count)));
        return count;
    }

    @Override
    public void write(ByteBuffer from) throws IOException {
        ByteBuffer copy = COPY.get().clear();
        while (from.hasRemaining()) {
            int offered = Math.min(COPY_SIZE, from.remaining());
            int taken = socket.send(copy.put(0, from, from.position(), offered), 0, offered);
            from.position(from.position() + taken);
            if (taken < offered) {
                return;
            }
        }
    }

    @Override
    public void shutdownOutput() throws IOException {
        try {
            socket.shutdown(false, true);
        } catch (NotYetConnectedException e) {
            // It has been reset. Reading tells whether the peer had ended cleanly before that.
        }
    }

    @Override
    public void linger() throws IOException {
        socket.setSoLinger(-1);
    }

    @Override
    public void close() {
        if (registration != null) {
            registration.cancel();
        }
        try {
            socket.close();
        } catch (IOException e) {
            // The descriptor is given back all the same.
        }
    }

    @Override
    public FileDescriptor fd() {
        return socket;
    }

    @Override
    public void handle(IoRegistration own, IoEvent event) {
        EpollIoOps ready = ((EpollIoEvent) event).ops();
        // A peer that closed a minute ago answers a keep-alive with a reset, while its bytes may still be on the air.
        boolean broken = ready.contains(EpollIoOps.EPOLLERR) && !peerHasEnded;
        peerHasEnded |= ready.contains(EpollIoOps.EPOLLRDHUP) && !broken;
        requireNonNull(watcher)
                .ready(
                        ready.contains(EpollIoOps.EPOLLIN),
                        ready.contains(EpollIoOps.EPOLLOUT),
                        broken ? takeError() : null);
    }

    private @Nullable IOException takeError() {
        try {
            int number = socket.getSoError();
            return number == 0 ? null : Errors.newIOException("socket", -number);
        } catch (IOException e) {
            return e;
        }
    }

    /** Netty's own would serve both families, so that 0.0.0.0 would mean every IPv6 address too. */
    private static final class OneFamily extends Socket {
        OneFamily(InetAddress address) {
            super(newSocketStream0(address instanceof Inet6Address));
        }
    }
}
