package io.pixstack.driver;

import io.netty.channel.Channel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.IoEventLoop;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.channel.nio.NioIoHandle;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.device.DeviceException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.util.concurrent.Executor;

/** Binds the kind of socket that suits an event loop. Epoll's classes are touched only on an epoll loop. */
final class DatagramChannels {
    /** Netty silently cuts a datagram to the size of its buffer, which is 2048 by default. */
    private static final int LONGEST_DATAGRAM = 65_536;

    private static final int DATAGRAMS_A_READ = 32;

    /** Each datagram of a call needs room for the longest, and Netty would not pool the buffer for many more. */
    private static final int DATAGRAMS_A_CALL = 8;
    /** Linux lowers this to net.core.rmem_max and wmem_max. */
    private static final int SOCKET_BUFFER = 4 * 1024 * 1024;

    private static final int LEAST_SOCKET_BUFFER = 128 * 1024;
    private static final int MOST_WAITING_BYTES = 1024 * 1024;

    private DatagramChannels() {}

    /** Returns a bound channel. On the loop's own thread Netty does all of this at once, so nothing is waited for. */
    @SuppressWarnings("FutureReturnValueIgnored") // the failure to bind is the one to report
    static Channel bind(Executor stackThread, HostPort name, InetSocketAddress local, ChannelHandler handler) {
        if (!(stackThread instanceof IoEventLoop loop) || !loop.inEventLoop()) {
            throw new DeviceException(
                    "a UDP socket must be opened on the thread of a stack that runs on a Netty event loop");
        }
        Channel channel;
        try {
            channel = create(
                    loop,
                    local.getAddress() instanceof Inet4Address
                            ? SocketProtocolFamily.INET
                            : SocketProtocolFamily.INET6);
        } catch (ChannelException | UnsupportedOperationException e) {
            throw SocketFailures.cannotListen("UDP", name, e);
        }
        configure(channel.config(), loop.isCompatible(NioIoHandle.class) ? 1 : Native.readInBatches(channel));
        channel.pipeline().addLast(handler);
        EventLoopGroup group = loop;
        ChannelFuture step = group.register(channel);
        if (step.isSuccess()) {
            step = channel.bind(local);
        }
        if (!step.isSuccess()) {
            channel.close();
            throw SocketFailures.cannotListen("UDP", name, step.cause());
        }
        return channel;
    }

    private static Channel create(IoEventLoop loop, SocketProtocolFamily family) {
        if (loop.isCompatible(NioIoHandle.class)) {
            return new NioDatagramChannel(family);
        }
        if (loop.isCompatible(EpollIoHandle.class)) {
            return Native.create(family);
        }
        throw new DeviceException("a UDP socket needs an NIO or an epoll event loop");
    }

    private static void configure(ChannelConfig config, int datagramsACall) {
        config.setRecvByteBufAllocator(
                new FixedRecvByteBufAllocator(datagramsACall * LONGEST_DATAGRAM).maxMessagesPerRead(DATAGRAMS_A_READ));
        config.setWriteBufferWaterMark(new WriteBufferWaterMark(MOST_WAITING_BYTES / 2, MOST_WAITING_BYTES));
        config.setAutoClose(false);
        enlarge(config, ChannelOption.SO_RCVBUF, SOCKET_BUFFER);
        enlarge(config, ChannelOption.SO_SNDBUF, SOCKET_BUFFER);
    }

    /** The BSDs refuse a size that is over their limit, where Linux lowers it. */
    private static void enlarge(ChannelConfig config, ChannelOption<Integer> buffer, int size) {
        try {
            config.setOption(buffer, size);
        } catch (ChannelException e) {
            if (size > LEAST_SOCKET_BUFFER) {
                enlarge(config, buffer, size / 2);
            }
        }
    }

    /** A class of its own, so that the JVM does not load epoll's classes to verify the outer one. */
    private static final class Native {
        static Channel create(SocketProtocolFamily family) {
            return new EpollDatagramChannel(family);
        }

        /** Has the channel use recvmmsg, and returns how many datagrams one call should take. */
        static int readInBatches(Channel channel) {
            channel.config().setOption(EpollChannelOption.MAX_DATAGRAM_PAYLOAD_SIZE, LONGEST_DATAGRAM);
            return DATAGRAMS_A_CALL;
        }
    }
}
