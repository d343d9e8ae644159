package io.pixstack.driver;

import static java.util.Objects.requireNonNull;

import io.netty.channel.IoEvent;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoRegistration;
import io.netty.channel.nio.NioIoEvent;
import io.netty.channel.nio.NioIoHandle;
import io.netty.channel.nio.NioIoOps;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProtocolFamily;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.NetworkChannel;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import jdk.net.ExtendedSocketOptions;
import org.jspecify.annotations.Nullable;

/** The JDK's socket, for any system. It waits for each kind of event only once after it was last wanted. */
final class NIOSocket implements HostSocket, NioIoHandle {
    private static final int INPUT = SelectionKey.OP_READ | SelectionKey.OP_ACCEPT;

    private final IoEventLoop loop;
    private final SelectableChannel channel;
    private @Nullable IoRegistration registration;
    private @Nullable Watcher watcher;
    private int interest;

    private NIOSocket(IoEventLoop loop, SelectableChannel channel) throws IOException {
        this.loop = loop;
        this.channel = channel.configureBlocking(false);
    }

    static HostSocket open(IoEventLoop loop, InetAddress address, boolean listening) throws IOException {
        ProtocolFamily family =
                address instanceof Inet4Address ? StandardProtocolFamily.INET : StandardProtocolFamily.INET6;
        try {
            return new NIOSocket(loop, listening ? ServerSocketChannel.open(family) : SocketChannel.open(family));
        } catch (UnsupportedOperationException e) {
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
            registration.submit(NioIoOps.valueOf(interest));
        }
    }

    @Override
    public void listen(InetSocketAddress local) throws IOException {
        ((ServerSocketChannel) channel).bind(local, BACKLOG);
        want(SelectionKey.OP_ACCEPT);
    }

    @Override
    public @Nullable HostSocket accept() throws IOException {
        SocketChannel accepted = ((ServerSocketChannel) channel).accept();
        if (accepted == null) {
            want(SelectionKey.OP_ACCEPT);
            return null;
        }
        return new NIOSocket(loop, accepted);
    }

    @Override
    public void connect(InetSocketAddress remote) throws IOException {
        want(stream().connect(remote) ? SelectionKey.OP_WRITE : SelectionKey.OP_CONNECT);
    }

    @Override
    public boolean finishConnect() throws IOException {
        boolean connected = stream().finishConnect();
        if (!connected) {
            want(SelectionKey.OP_CONNECT);
        }
        return connected;
    }

    @Override
    public void configure() throws IOException {
        stream()
                .setOption(StandardSocketOptions.SO_LINGER, 0)
                .setOption(StandardSocketOptions.TCP_NODELAY, true)
                .setOption(StandardSocketOptions.SO_KEEPALIVE, true)
                .setOption(StandardSocketOptions.SO_SNDBUF, SEND_BUFFER);
        if (stream().supportedOptions().contains(ExtendedSocketOptions.TCP_KEEPIDLE)) {
            stream()
                    .setOption(ExtendedSocketOptions.TCP_KEEPIDLE, (int) KEEP_IDLE.toSeconds())
                    .setOption(ExtendedSocketOptions.TCP_KEEPINTERVAL, (int) KEEP_INTERVAL.toSeconds())
                    .setOption(ExtendedSocketOptions.TCP_KEEPCOUNT, KEEP_COUNT);
        }
        want(SelectionKey.OP_READ);
    }

    @Override
    public void setReceiveBuffer(int bytes) throws IOException {
        ((NetworkChannel) channel).setOption(StandardSocketOptions.SO_RCVBUF, bytes);
    }

    @Override
    public InetSocketAddress local() {
        return (InetSocketAddress)
                (channel instanceof ServerSocketChannel server
                        ? server.socket().getLocalSocketAddress()
                        : stream().socket().getLocalSocketAddress());
    }

    @Override
    public InetSocketAddress remote() {
        return (InetSocketAddress) stream().socket().getRemoteSocketAddress();
    }

    @Override
    public int read(ByteBuffer into) throws IOException {
        int count = stream().read(into);
        if (count >= 0) {
            want(SelectionKey.OP_READ);
        }
        return count;
    }

    @Override
    public void write(ByteBuffer from) throws IOException {
        stream().write(from);
        if (from.hasRemaining()) {
            want(SelectionKey.OP_WRITE);
        }
    }

    @Override
    public void shutdownOutput() throws IOException {
        stream().shutdownOutput();
    }

    @Override
    public void linger() throws IOException {
        stream().setOption(StandardSocketOptions.SO_LINGER, -1);
    }

    @Override
    public void close() {
        if (registration != null) {
            registration.cancel();
        }
        try {
            channel.close();
        } catch (IOException e) {
            // The descriptor is given back all the same.
        }
    }

    @Override
    public SelectableChannel selectableChannel() {
        return channel;
    }

    @Override
    public void handle(IoRegistration own, IoEvent event) {
        int ready = ((NioIoEvent) event).ops().value();
        interest &= ~ready;
        own.submit(NioIoOps.valueOf(interest));
        requireNonNull(watcher).ready((ready & INPUT) != 0, (ready & ~INPUT) != 0, null);
    }

    private void want(int operation) {
        if ((interest & operation) == 0) {
            interest |= operation;
            if (registration != null) {
                registration.submit(NioIoOps.valueOf(interest));
            }
        }
    }

    private SocketChannel stream() {
        return (SocketChannel) channel;
    }
}
