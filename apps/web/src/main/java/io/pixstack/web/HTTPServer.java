package io.pixstack.web;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.device.DeviceException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.nio.channels.spi.SelectorProvider;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** The listening socket, and the one thread on which all of the page's own work is done. */
final class HTTPServer implements AutoCloseable {
    private static final int BACKLOG = 256;

    /** Accepting pauses after so many connections, so that a flood of them cannot take a whole core. */
    private static final int ACCEPTED_AT_A_TIME = 16;

    private static final int PAUSE_MILLIS = 20;

    private final EventLoopGroup loop = new MultiThreadIoEventLoopGroup(
            1, new DefaultThreadFactory("pixstack-web", true), NioIoHandler.newFactory());
    private final Clients clients = new Clients(loop.next());
    private final Channel listener;
    private long accepted;

    HTTPServer(InetSocketAddress address, Site site) {
        SocketProtocolFamily family =
                address.getAddress() instanceof Inet4Address ? SocketProtocolFamily.INET : SocketProtocolFamily.INET6;
        ChannelFactory<ServerChannel> sockets = () -> new NioServerSocketChannel(SelectorProvider.provider(), family);
        ChannelFuture binding = new ServerBootstrap()
                .group(loop)
                .channelFactory(sockets)
                .option(ChannelOption.SO_BACKLOG, BACKLOG)
                // With no pool, Netty writes the shared pieces of an answer as they are, and reserves no memory.
                .childOption(ChannelOption.ALLOCATOR, new UnpooledByteBufAllocator(false))
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        Client.attach(channel, clients, site);
                        pauseIfDue(channel.parent());
                    }
                })
                .bind(address)
                .awaitUninterruptibly();
        if (!binding.isSuccess()) {
            close();
            throw new DeviceException(
                    "cannot serve the live page at " + new HostPort(address.getHostString(), address.getPort()) + " ("
                            + binding.cause().getMessage() + "); choose another port or host",
                    binding.cause());
        }
        listener = binding.channel();
    }

    InetSocketAddress address() {
        return (InetSocketAddress) listener.localAddress();
    }

    ScheduledExecutorService thread() {
        return loop.next();
    }

    @Override
    public void close() {
        loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
    }

    private void pauseIfDue(Channel accepting) {
        if (++accepted % ACCEPTED_AT_A_TIME == 0) {
            accepting.config().setAutoRead(false);
            var unused = loop.schedule(() -> accepting.config().setAutoRead(true), PAUSE_MILLIS, TimeUnit.MILLISECONDS);
        }
    }
}
