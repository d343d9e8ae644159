package io.pixstack.ip;

import io.pixstack.api.AbstractProtocol;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controls;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Receiver;
import io.pixstack.api.Session;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.ip.internal.ICMPHeader;
import io.pixstack.ip.internal.IPHeader;
import io.pixstack.ip.internal.UDPHeader;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * UDP (RFC 768), for code on the stack's thread. {@link IPProtocol#udp()} gives it; other threads use {@link UDPSocket}.
 *
 * <p>In {@link Participants}, the number is the local port, so a receiver answers by opening a session with the
 * participants that it was given. A {@link Receiver} takes back, as undeliverable, as much of a datagram as a
 * Destination Unreachable quotes. Sessions take the controls of {@link IPProtocol}'s.
 */
public final class UDPProtocol extends AbstractProtocol<UDPAddress> {
    private static final int FIRST_DYNAMIC_PORT = 49_152;
    private static final int DYNAMIC_PORTS = 0x10000 - FIRST_DYNAMIC_PORT;

    private final Context context;
    private final IPOutput output;
    private final ICMPErrors errors;
    private final Registry<UDPHandler> handlers = new Registry<>();
    private final Set<UDPSocket> sockets = new LinkedHashSet<>();
    private final Counter sent;
    private final Counter received;
    private final DropReason malformed;
    private final DropReason badChecksum;
    private final DropReason noReceiver;
    private final DropReason tooLong;

    UDPProtocol(Context context, IPOutput output, ICMPErrors errors) {
        super(UDPAddress.TYPE);
        this.context = context;
        this.output = output;
        this.errors = errors;
        sent = context.counter("datagrams-sent");
        received = context.counter("datagrams-received");
        malformed = context.dropReason("malformed");
        badChecksum = context.dropReason("bad-checksum");
        noReceiver = context.dropReason("no-receiver");
        tooLong = context.dropReason("too-long");
        controls().answer(Controls.MTU, () -> UDPHeader.MAX_PAYLOAD);
    }

    /** Opens a session from a local port, and lets IP choose the source address. */
    public Session xOpen(int localPort, UDPAddress remote) {
        return xOpen(new Participants<>(new UDPAddress(IPv4Address.ANY, localPort), remote, localPort));
    }

    @Override
    public Session xOpen(Participants<UDPAddress> participants) {
        return new UDPSession(
                participants,
                output.open(
                        participants.local().host().bits(),
                        participants.remote().host().bits(),
                        UDPHeader.PROTOCOL));
    }

    /** Opens a session that ignores the route table, as {@link IPProtocol#xOpen(Participants, StackInterface)} does. */
    public Session xOpen(Participants<UDPAddress> participants, StackInterface via) {
        return new UDPSession(
                participants,
                output.open(
                        participants.local().host().bits(),
                        participants.remote().host().bits(),
                        UDPHeader.PROTOCOL,
                        via));
    }

    /** Accepts a port's datagrams, as {@link #xOpenEnable} does. Every handler and receiver gets each one. */
    public void addHandler(int port, UDPHandler handler) {
        UDPAddress.checkPort(port);
        handlers.add(port, handler);
    }

    public void removeHandler(int port, UDPHandler handler) {
        handlers.remove(port, handler);
    }

    /** Returns whether anything listens to a port. */
    public boolean isBound(int port) {
        return receivers().has(port) || !handlers.get(port).isEmpty();
    }

    /**
     * Returns a port of the dynamic range to which nothing listens.
     *
     * @throws IllegalStateException if there is none
     */
    public int freePort() {
        int start = context.random().nextInt(DYNAMIC_PORTS);
        return IntStream.range(0, DYNAMIC_PORTS)
                .map(step -> FIRST_DYNAMIC_PORT + (start + step) % DYNAMIC_PORTS)
                .filter(port -> !isBound(port))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("every dynamic UDP port is in use"));
    }

    /** Closes the sockets. */
    @Override
    public void close() {
        List.copyOf(sockets).forEach(UDPSocket::release);
    }

    @Override
    protected void push(Participants<UDPAddress> participants, Message message) {
        xOpen(participants).xPush(message);
    }

    void opened(UDPSocket socket) {
        sockets.add(socket);
    }

    void closed(UDPSocket socket) {
        sockets.remove(socket);
    }

    LocalDelivery.BuiltIn input() {
        return new Input();
    }

    private final class Input implements LocalDelivery.BuiltIn {
        @Override
        public void receive(IPEnvelope envelope, Message packet) {
            Message datagram = packet.view().pop(IPHeader.length(packet));
            if (!UDPHeader.isComplete(datagram)) {
                malformed.drop(packet);
            } else if (!UDPHeader.hasGoodChecksum(datagram, IPHeader.source(packet), IPHeader.destination(packet))) {
                badChecksum.drop(packet);
            } else if (isBound(UDPHeader.destinationPort(datagram))) {
                deliver(envelope, datagram);
            } else if (envelope.broadcast()) {
                noReceiver.count();
            } else {
                noReceiver.drop(packet);
                errors.unreachable(packet, ICMPHeader.PORT_UNREACHABLE);
            }
        }

        @Override
        public void error(ICMPError error, Message datagram) {
            if (error.isUnreachable() && datagram.length() >= UDPHeader.LENGTH) {
                UDPAddress local = new UDPAddress(error.datagram().local(), UDPHeader.sourcePort(datagram));
                UDPAddress remote = new UDPAddress(error.datagram().remote(), UDPHeader.destinationPort(datagram));
                receivers()
                        .undeliverable(new Participants<>(local, remote, local.port()), datagram.pop(UDPHeader.LENGTH));
            }
        }

        @Override
        public boolean claims(Message packet) {
            Message datagram = packet.view().pop(IPHeader.length(packet));
            return datagram.length() < UDPHeader.LENGTH || isBound(UDPHeader.destinationPort(datagram));
        }

        @Override
        public boolean sent(Message quoted) {
            Message datagram = quoted.view().pop(IPHeader.length(quoted));
            return datagram.length() >= UDPHeader.LENGTH && isBound(UDPHeader.sourcePort(datagram));
        }

        private void deliver(IPEnvelope envelope, Message datagram) {
            UDPAddress local = new UDPAddress(envelope.destination(), UDPHeader.destinationPort(datagram));
            UDPAddress remote = new UDPAddress(envelope.source(), UDPHeader.sourcePort(datagram));
            Message payload = datagram.truncate(UDPHeader.totalLength(datagram)).pop(UDPHeader.LENGTH);
            received.increment();
            for (UDPHandler handler : handlers.get(local.port())) {
                handler.receive(envelope, remote.port(), payload.view());
            }
            receivers().xDemux(new Participants<>(local, remote, local.port()), payload);
        }
    }

    private final class UDPSession implements Session {
        private final int localPort;
        private final int remotePort;
        private final IPSession below;

        UDPSession(Participants<UDPAddress> participants, IPSession below) {
            UDPAddress.checkPort(participants.number());
            this.localPort = participants.number();
            this.remotePort = participants.remote().port();
            this.below = below;
        }

        @Override
        public void xPush(Message message) {
            if (message.length() > UDPHeader.MAX_PAYLOAD) {
                tooLong.drop(message);
            } else {
                sent.increment();
                below.xPush(UDPHeader.push(message, below.source(), localPort, below.destination(), remotePort));
            }
        }

        @Override
        public <R> Optional<R> xControl(Control<R> control) {
            return new ControlTable(below)
                    .answer(Controls.MTU, () -> UDPHeader.MAX_PAYLOAD)
                    .adjust(Controls.TIMING, timing -> timing.withHeader(UDPHeader.LENGTH))
                    .xControl(control);
        }

        @Override
        public void close() {}
    }
}
