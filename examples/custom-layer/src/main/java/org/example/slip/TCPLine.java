package org.example.slip;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.IoEventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandle;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.driver.HostNames;
import io.pixstack.driver.Reconnector;
import io.pixstack.driver.SocketFailures;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The real device: a TCP connection, on the stack's own event loop. It has a carrier while it is connected. */
final class TCPLine implements Device {
    private final Context context;
    private final DeviceListener listener;
    private final HostPort server;
    private final Bootstrap bootstrap;
    private final Reconnector reconnector;
    private final DropReason noServer;
    private final DropReason queueFull;
    private @Nullable Channel channel;
    private boolean closed;

    TCPLine(Context context, Executor stackThread, DeviceListener listener, HostPort server) {
        if (!(stackThread instanceof IoEventLoop loop)) {
            throw new DeviceException("slip needs a stack that runs on a Netty event loop; start it with LiveStack");
        }
        this.context = context;
        this.listener = listener;
        this.server = server;
        bootstrap = new Bootstrap()
                .group(loop)
                .channel(loop.isCompatible(NioIoHandle.class) ? NioSocketChannel.class : EpollSocketChannel.class);
        noServer = context.dropReason("no-server");
        queueFull = context.dropReason("send-queue-full");
        reconnector = new Reconnector(context, Duration.ofMillis(100), Duration.ofSeconds(30), this::lookUp);
        reconnector.tryNow();
    }

    @Override
    public void send(int peer, Message bytes) {
        if (channel == null || !channel.isActive()) {
            noServer.drop(bytes);
        } else if (!channel.isWritable()) {
            queueFull.drop(bytes);
        } else {
            channel.writeAndFlush(Unpooled.wrappedBuffer(bytes.toBytes()));
        }
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return Optional.empty();
    }

    @Override
    public void close() {
        closed = true;
        reconnector.reset();
        if (channel != null) {
            channel.close();
        }
    }

    /** A lookup can take seconds, so it has a thread of its own. */
    private void lookUp() {
        HostNames.of(context).lookUp(server.host()).thenAcceptAsync(this::connect, context::execute);
    }

    private void connect(List<InetAddress> found) {
        if (closed || found.isEmpty()) {
            lost();
            return;
        }
        channel = bootstrap
                .handler(new Inbound())
                .connect(found.get(0), server.port())
                .channel();
        // A listener must not be called from inside a send, which may be what closed the channel.
        channel.closeFuture().addListener(done -> context.execute(this::lost));
    }

    private void lost() {
        if (!closed) {
            listener.carrierChanged(false);
            reconnector.warn("there is no connection to {}; start the server, or correct 'tcp'", server);
            reconnector.tryLater();
        }
    }

    private final class Inbound extends SimpleChannelInboundHandler<ByteBuf> {
        @Override
        public void channelActive(ChannelHandlerContext handler) {
            reconnector.clearWarning();
            listener.carrierChanged(true);
        }

        @Override
        protected void channelRead0(ChannelHandlerContext handler, ByteBuf bytes) {
            // Only a server that works earns a quick retry. One that hangs up at once is tried ever more slowly.
            reconnector.reset();
            listener.received(ONLY_PEER, Message.of(ByteBufUtil.getBytes(bytes)));
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext handler, Throwable cause) {
            if (!SocketFailures.reportIfFault(context, cause)) {
                handler.close();
            }
        }
    }
}
