package io.pixstack.tcp.internal;

import io.pixstack.api.Message;
import io.pixstack.api.Session;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.ip.ICMPError;
import io.pixstack.ip.IPEnvelope;
import io.pixstack.ip.PortHandler;
import io.pixstack.tcp.TCPAddress;
import io.pixstack.tcp.internal.buffer.BufferPool;
import io.pixstack.tcp.internal.wire.Segment;
import io.pixstack.tcp.internal.wire.TCPOptions;

/** Checks arriving segments, hands each to its connection, and answers those that have none. */
public final class TCPInput implements PortHandler {
    private final TCPNode node;
    private final TCPCounters counters;
    private final Listeners listeners;
    private final SYNCookies cookies;

    public TCPInput(TCPNode node, Listeners listeners) {
        this.node = node;
        this.counters = node.counters;
        this.listeners = listeners;
        this.cookies = new SYNCookies(node.context, node.secrets);
    }

    @Override
    public boolean claims(IPv4Address local, int localPort, IPv4Address remote, int remotePort) {
        Endpoints endpoints = endpoints(local, localPort, remote, remotePort);
        return node.connections.find(endpoints) != null || listeners.find(endpoints.local()) != null;
    }

    @Override
    public void receive(IPEnvelope envelope, Message bytes) {
        if (!Segment.hasWholeHeader(bytes)) {
            counters.malformed.drop(bytes);
            return;
        }
        if (!Segment.hasGoodChecksum(bytes, envelope.source(), envelope.destination())) {
            counters.badChecksum.drop(bytes);
            return;
        }
        Segment segment = Segment.read(bytes);
        if (segment == null) {
            counters.badOptions.drop(bytes);
            return;
        }
        counters.received.increment();
        Endpoints endpoints =
                endpoints(envelope.destination(), segment.destinationPort(), envelope.source(), segment.sourcePort());
        Connection connection = node.connections.find(endpoints);
        if (connection != null && cookies.areInUse() && connection.awaitsAnotherAck(segment)) {
            // The peer repeated its SYN, and has taken the cookie that answered one of the two.
            redeemCookie(endpoints, segment);
        } else if (connection != null && !connection.yieldsTo(segment)) {
            connection.receive(segment);
        } else if (segment.sourcePort() == 0
                || segment.destinationPort() == 0
                || !node.ip.isUnicast(envelope.source())
                || !node.ip.isUnicast(envelope.destination())) {
            counters.badAddress.drop(bytes);
        } else {
            receiveFromStranger(endpoints, segment);
        }
    }

    @Override
    public void error(ICMPError error, Message quoted) {
        if (quoted.length() >= Segment.QUOTED_LENGTH) {
            Connection connection = node.connections.find(endpoints(
                    error.datagram().local(),
                    Segment.sourcePort(quoted),
                    error.datagram().remote(),
                    Segment.destinationPort(quoted)));
            if (connection != null) {
                connection.error(error, Segment.sequence(quoted));
            }
        }
    }

    /** RFC 9293, 3.10.7.1 and 3.10.7.2. */
    private void receiveFromStranger(Endpoints endpoints, Segment segment) {
        boolean listening = listeners.find(endpoints.local()) != null;
        if (segment.has(Segment.RST)) {
            counters.noConnection.drop(segment.data());
        } else if (listening && segment.has(Segment.SYN) && !segment.has(Segment.ACK)) {
            answerSYN(endpoints, segment);
        } else if (listening && segment.has(Segment.ACK) && !segment.has(Segment.SYN) && cookies.areInUse()) {
            redeemCookie(endpoints, segment);
        } else {
            counters.noConnection.drop(segment.data());
            Session session = sessionTo(endpoints);
            if ((!listening || segment.has(Segment.ACK)) && node.resets.take(session)) {
                send(session, endpoints, segment.reset());
            }
        }
    }

    private void answerSYN(Endpoints endpoints, Segment syn) {
        Session session = sessionTo(endpoints);
        if (node.connections.isFull()) {
            counters.tooManyConnections.drop(syn.data());
        } else if (!node.synAcks.take(session)) {
            counters.answerRate.drop(syn.data());
        } else if (node.connections.hasRoomForHalfOpen()) {
            new Connection(node, endpoints, node.secrets.initialSequence(endpoints)).answer(syn, listeners);
        } else {
            counters.cookiesSent.increment();
            Timestamps timestamps = new Timestamps(node.context, node.secrets.timestampOffset(endpoints));
            timestamps.record(syn);
            TCPOptions options = Agreement.of(syn.options())
                    .synOptions(LinkProfile.of(session, node.options).mss(), timestamps.next());
            send(
                    session,
                    endpoints,
                    syn.answer(
                            cookies.make(endpoints, syn),
                            syn.sequence() + 1,
                            Segment.SYN | Segment.ACK,
                            BufferPool.GUARANTEED,
                            options));
        }
    }

    private void redeemCookie(Endpoints endpoints, Segment ack) {
        if (node.connections.isFull()) {
            counters.tooManyConnections.drop(ack.data());
            return;
        }
        Segment syn = cookies.recall(endpoints, ack);
        if (syn == null) {
            // No reset: it may follow a first segment that was lost, which alone can prove the cookie.
            counters.noConnection.drop(ack.data());
        } else {
            Connection halfOpen = node.connections.find(endpoints);
            if (halfOpen != null) {
                halfOpen.enter(State.CLOSED);
            }
            new Connection(node, endpoints, ack.acknowledgment() - 1).resume(syn, ack, listeners);
        }
    }

    private Session sessionTo(Endpoints endpoints) {
        return node.open(endpoints.local().host(), endpoints.remote().host());
    }

    private void send(Session session, Endpoints endpoints, Segment segment) {
        counters.sent.increment();
        session.xPush(segment.write(endpoints.local().host(), endpoints.remote().host()));
    }

    private static Endpoints endpoints(IPv4Address local, int localPort, IPv4Address remote, int remotePort) {
        return new Endpoints(new TCPAddress(local, localPort), new TCPAddress(remote, remotePort));
    }
}
