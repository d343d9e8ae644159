package io.pixstack.ax25.internal;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.ChannelOption;
import io.netty.channel.IoEventLoop;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandle;
import io.netty.channel.socket.nio.NioChannelOption;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.pixstack.api.device.DeviceException;
import java.util.concurrent.Executor;
import jdk.net.ExtendedSocketOptions;

/** Chooses the kind of socket that suits an event loop. Epoll's classes are touched only on an epoll loop. */
final class TCPChannels {
    // A TNC that loses power says nothing. These notice it in a minute, where the system's defaults take two hours.
    private static final int KEEP_IDLE_SECONDS = 30;
    private static final int KEEP_INTERVAL_SECONDS = 10;
    private static final int KEEP_COUNT = 3;

    private static final int CONNECT_TIMEOUT_MILLIS = 5000;
    /** Small, so that few frames grow old behind a TNC that has stopped reading. */
    private static final int SEND_BUFFER = 16 * 1024;

    private TCPChannels() {}

    static Bootstrap bootstrap(Executor stackThread) {
        if (!(stackThread instanceof IoEventLoop loop)) {
            throw new DeviceException("a TNC over TCP needs a stack that runs on a Netty event loop");
        }
        Bootstrap bootstrap = new Bootstrap()
                .group(loop)
                .disableResolver()
                .option(ChannelOption.TCP_NODELAY, true)
                .option(ChannelOption.SO_KEEPALIVE, true)
                .option(ChannelOption.SO_SNDBUF, SEND_BUFFER)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MILLIS)
                .option(ChannelOption.WRITE_BUFFER_WATER_MARK, new WriteBufferWaterMark(SEND_BUFFER / 2, SEND_BUFFER));
        if (loop.isCompatible(NioIoHandle.class)) {
            return nio(bootstrap);
        }
        if (loop.isCompatible(EpollIoHandle.class)) {
            return epoll(bootstrap);
        }
        throw new DeviceException("a TNC over TCP needs an NIO or an epoll event loop");
    }

    private static Bootstrap nio(Bootstrap bootstrap) {
        return bootstrap
                .channel(NioSocketChannel.class)
                .option(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPIDLE), KEEP_IDLE_SECONDS)
                .option(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPINTERVAL), KEEP_INTERVAL_SECONDS)
                .option(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPCOUNT), KEEP_COUNT);
    }

    private static Bootstrap epoll(Bootstrap bootstrap) {
        return bootstrap
                .channel(EpollSocketChannel.class)
                .option(EpollChannelOption.TCP_KEEPIDLE, KEEP_IDLE_SECONDS)
                .option(EpollChannelOption.TCP_KEEPINTVL, KEEP_INTERVAL_SECONDS)
                .option(EpollChannelOption.TCP_KEEPCNT, KEEP_COUNT)
                // Keep-alive probes are not sent while data is unacknowledged.
                .option(
                        EpollChannelOption.TCP_USER_TIMEOUT,
                        (KEEP_IDLE_SECONDS + KEEP_COUNT * KEEP_INTERVAL_SECONDS) * 1000);
    }
}
