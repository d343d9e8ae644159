package io.pixstack.ax25.internal;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.MessageLender;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.driver.HostNames;
import io.pixstack.driver.SocketFailures;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** A TNC's bytes over TCP, on the stack's own event loop. */
public final class TCPDevice implements Device {
    private final Context context;
    private final HostPort address;
    private final DeviceListener listener;
    private final Bootstrap bootstrap;
    private final TNCReconnector reconnector;
    private final MessageLender lender = new MessageLender();
    private final DropReason noTNC;
    private final DropReason notReading;
    /** The connection, or the attempt at one. */
    private @Nullable Channel channel;

    private boolean warnedOfStall;

    private TCPDevice(Context context, Executor stackThread, DeviceListener listener, HostPort address) {
        this.context = context;
        this.address = address;
        this.listener = listener;
        bootstrap = TCPChannels.bootstrap(stackThread);
        reconnector = new TNCReconnector(context, address.toString(), listener, this::resolve);
        noTNC = context.dropReason("no-tnc");
        notReading = context.dropReason("tnc-not-reading");
    }

    /** Starts trying to connect. */
    public static Device open(Context context, Executor stackThread, DeviceListener listener, HostPort address) {
        TCPDevice device = new TCPDevice(context, stackThread, listener, address);
        device.reconnector.start();
        return device;
    }

    @Override
    public void send(int peer, Message frame) {
        if (channel == null || !channel.isActive()) {
            noTNC.drop(frame);
        } else if (!channel.isWritable()) {
            notReading.drop(frame);
            if (!warnedOfStall) {
                warnedOfStall = true;
                context.warn("the TNC at {} is not reading what it is sent; restart it, or check air-rate", address);
            }
        } else {
            ByteBuf bytes = channel.alloc().ioBuffer(frame.length());
            frame.writeTo(bytes);
            channel.writeAndFlush(bytes).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
        }
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return Optional.empty();
    }

    @Override
    public void close() {
        reconnector.close();
        if (channel != null) {
            hangUp(channel);
        }
    }

    /** Looks the host up afresh for each attempt. */
    private void resolve() {
        Optional<InetAddress> literal = HostNames.literal(address.host());
        if (literal.isPresent()) {
            connect(List.of(literal.get()));
        } else {
            // If the stack has ended, execute refuses, and nobody wants the answer.
            var unused = HostNames.of(context).lookUp(address.host()).thenAcceptAsync(this::connect, context::execute);
        }
    }

    /** Tries each address in turn: a name such as localhost has two, and a TNC may listen on only one. */
    private void connect(List<InetAddress> candidates) {
        if (reconnector.isClosed()) {
            return;
        }
        if (candidates.isEmpty()) {
            reconnector.failed("has a host name that is not known; correct it, or give the address");
            return;
        }
        ChannelFuture attempt = bootstrap.handler(new Inbound()).connect(candidates.get(0), address.port());
        if (!attempt.channel().isRegistered()) {
            // Netty's stand-in for a socket that it could not make cannot be closed, and calls back on another thread.
            channel = null;
            attemptFailed(candidates, attempt.cause());
            return;
        }
        channel = attempt.channel();
        attempt.addListener(done -> {
            if (!done.isSuccess()) {
                context.post(() -> attemptFailed(candidates, done.cause()));
            }
        });
    }

    private void attemptFailed(List<InetAddress> candidates, Throwable cause) {
        if (candidates.size() > 1) {
            connect(candidates.subList(1, candidates.size()));
        } else {
            reconnector.failed("cannot be reached (" + SocketFailures.reason(cause)
                    + "); start it, or check that 'tcp' names its KISS port (KISSPORT in Dire Wolf)");
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // channelInactive learns of the outcome
    private static void hangUp(Channel channel) {
        channel.close();
    }

    private final class Inbound extends SimpleChannelInboundHandler<ByteBuf> {
        @Override
        public void channelActive(ChannelHandlerContext handler) {
            Channel opened = handler.channel();
            // Retrying a local port on which nothing listens can, in time, connect a socket to itself.
            if (opened.localAddress().equals(opened.remoteAddress())) {
                hangUp(opened);
            } else {
                warnedOfStall = false;
                reconnector.connected();
            }
        }

        @Override
        protected void channelRead0(ChannelHandlerContext handler, ByteBuf bytes) {
            try {
                listener.received(ONLY_PEER, lender.lend(bytes, bytes.readerIndex(), bytes.readableBytes()));
            } finally {
                lender.reclaim();
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext handler, Throwable cause) {
            if (!SocketFailures.reportIfFault(context, cause)) {
                hangUp(handler.channel());
            }
        }

        @Override
        public void channelInactive(ChannelHandlerContext handler) {
            if (!handler.executor().isShuttingDown()) {
                reconnector.failed("has closed the connection; check that it is running");
            }
        }
    }
}
