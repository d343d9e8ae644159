package io.pixstack.driver;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.DatagramPacket;
import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.MessageLender;
import io.pixstack.api.Timer;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.device.DeviceException;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;

/** One UDP socket, and the devices of one stack that use it. It closes when the last of them leaves. */
final class SharedSocket {
    /** The most datagrams that wait for one system call. */
    private static final int BATCH = 64;

    private static final Duration REBIND = Duration.ofMillis(250);

    /** A stack's open sockets. */
    private static final class Open {
        final Map<InetSocketAddress, SharedSocket> sockets = new HashMap<>();
    }

    private final Context context;
    private final HostPort name;
    private final InetSocketAddress local;
    private final Executor stackThread;
    private final Timer rebind;
    private final List<DatagramDevice> devices = new ArrayList<>();
    private final MessageLender lender = new MessageLender();
    private final Runnable queuedFlush = this::runQueuedFlush;
    private final DropReason socketError;
    private Channel channel;
    private DatagramDemux demux = new DatagramDemux(List.of());
    private int unflushed;
    private boolean reading;
    private boolean flushQueued;
    private boolean warnedOfError;
    private boolean warnedOfClosing;

    private SharedSocket(Context context, Executor stackThread, HostPort name, InetSocketAddress local) {
        this.context = context;
        this.name = name;
        this.local = local;
        this.stackThread = stackThread;
        rebind = context.timer(this::bindAgain);
        socketError = context.dropReason("socket-error");
        channel = DatagramChannels.bind(stackThread, name, local, new Inbound());
    }

    /** Returns the stack's socket on an address, bound now if there was none. */
    static SharedSocket on(Context context, Executor stackThread, HostPort name, InetSocketAddress local) {
        return context.shared(Open.class, Open::new)
                .sockets
                .computeIfAbsent(local, unused -> new SharedSocket(context, stackThread, name, local));
    }

    void join(DatagramDevice device) {
        devices.add(device);
        peersChanged();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // nothing could be done about a failure to close
    void leave(DatagramDevice device) {
        flush();
        devices.remove(device);
        peersChanged();
        if (devices.isEmpty()) {
            context.shared(Open.class, Open::new).sockets.remove(local);
            rebind.cancel();
            channel.close();
        }
    }

    void peersChanged() {
        demux = new DatagramDemux(devices);
    }

    /** Queues a datagram, which leaves when the present event ends. Returns false if there is no room. */
    @SuppressWarnings("FutureReturnValueIgnored") // the void promise reports to exceptionCaught
    boolean send(InetSocketAddress to, Message frame) {
        // In a batch, epoll would send it to the IPv4 address that its last four bytes spell.
        if (to.getAddress() instanceof Inet6Address && local.getAddress() instanceof Inet4Address) {
            lost("the neighbour has an IPv6 address", "give its IPv4 address, or listen on [::]");
            return true;
        }
        if (!channel.isWritable()) {
            flush();
            if (!channel.isWritable()) {
                return false;
            }
        }
        ByteBuf bytes = channel.alloc().directBuffer(frame.length());
        frame.finishChecksum().writeTo(bytes);
        channel.write(new DatagramPacket(bytes, to), channel.voidPromise());
        if (++unflushed >= BATCH) {
            flush();
        } else if (!reading && !flushQueued) {
            flushQueued = true;
            channel.eventLoop().execute(queuedFlush);
        }
        return true;
    }

    private void bindAgain() {
        try {
            channel = DatagramChannels.bind(stackThread, name, local, new Inbound());
        } catch (DeviceException e) {
            rebind.start(REBIND);
        }
    }

    private void lost(String reason, String cure) {
        socketError.count();
        if (!warnedOfError) {
            warnedOfError = true;
            context.warn("a datagram from {} was lost ({}); {}", name, reason, cure);
        }
    }

    private void runQueuedFlush() {
        flushQueued = false;
        flush();
    }

    private void flush() {
        if (unflushed > 0) {
            unflushed = 0;
            channel.flush();
        }
    }

    private final class Inbound extends ChannelInboundHandlerAdapter {
        @Override
        public void channelRead(ChannelHandlerContext handler, Object read) {
            DatagramPacket packet = (DatagramPacket) read;
            ByteBuf bytes = packet.content();
            reading = true;
            try {
                demux.deliver(packet.sender(), lender.lend(bytes, bytes.readerIndex(), bytes.readableBytes()));
            } finally {
                lender.reclaim();
                packet.release();
            }
        }

        @Override
        public void channelReadComplete(ChannelHandlerContext handler) {
            reading = false;
            flush();
        }

        /** Each failed send, and each ICMP error that the system reports, costs one datagram and no more. */
        @Override
        public void exceptionCaught(ChannelHandlerContext handler, Throwable cause) {
            if (!SocketFailures.reportIfFault(context, cause)) {
                lost(
                        SocketFailures.reason(cause),
                        "check that every neighbour can be reached from that address, or listen on 0.0.0.0");
            }
        }

        /** On NIO, Netty closes a socket after most failures of a read, such as a lack of memory for the buffer. */
        @Override
        public void channelInactive(ChannelHandlerContext handler) {
            if (!devices.isEmpty() && !handler.executor().isShuttingDown()) {
                rebind.start(REBIND);
                if (!warnedOfClosing) {
                    warnedOfClosing = true;
                    context.warn("the socket on {} has failed; opening it again", name);
                }
            }
        }
    }
}
