package io.pixstack.tcp.internal;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamException.Reason;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.util.Text;
import io.pixstack.ip.ICMPError;
import io.pixstack.tcp.internal.Alarms.Kind;
import io.pixstack.tcp.internal.buffer.BufferPool;
import io.pixstack.tcp.internal.wire.Segment;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One connection's life, from its SYN to its end. Everything that happens to it is an event, after which the application
 * is told the news, and then whatever is ready is sent. An answer can so carry the acknowledgement of its question.
 */
final class Connection {

    /** One failed search for a route is no reason to give up (RFC 5461, 4.2), and on a full channel it proves nothing. */
    private static final int ERRORS_BEFORE_UNREACHABLE = 3;

    private static final long TWICE_MSL = Duration.ofMinutes(4).toNanos();

    private static final int PROTOCOL_UNREACHABLE = 2;
    private static final int PORT_UNREACHABLE = 3;
    private static final int FRAGMENTATION_NEEDED = 4;

    final TCPNode node;
    final Endpoints endpoints;
    final SequenceSpace own;
    final NetworkPath path;
    final Timestamps timestamps;
    final Alarms alarms;
    final ReceiveWindow receiver;
    final Sender sender;
    final SegmentOutput output;
    final TCPStream stream;
    final KeepAlive keepAlive;

    private State state = State.SYN_SENT;
    private SequenceSpace peers = new SequenceSpace(0);
    private Agreement agreement = Agreement.OFFER;
    /** Where a connection that the peer opened will find its acceptor. */
    private @Nullable Listeners listeners;

    private boolean aborted;
    private boolean inEvent;
    private boolean eventPosted;
    private int errors;
    private long repeatsAtLastError = -1;
    private @Nullable ICMPError lastError;

    Connection(TCPNode node, Endpoints endpoints, int initialSequence) {
        this.node = node;
        this.endpoints = endpoints;
        own = new SequenceSpace(initialSequence);
        path = new NetworkPath(node, endpoints);
        timestamps = new Timestamps(node.context, node.secrets.timestampOffset(endpoints));
        alarms = new Alarms(node.context, alarm -> handle(() -> ring(alarm)));
        receiver = new ReceiveWindow(node.pool, path);
        sender = new Sender(this);
        output = new SegmentOutput(this, receiver);
        stream = new TCPStream(this);
        keepAlive = new KeepAlive(this);
    }

    State state() {
        return state;
    }

    SequenceSpace peers() {
        return peers;
    }

    Agreement agreement() {
        return agreement;
    }

    boolean isAborted() {
        return aborted;
    }

    void connect() {
        node.connections.add(this);
        alarms.set(Kind.GIVE_UP, path.link().openingTime());
        sender.sendSYN();
    }

    /** Answers a peer's SYN. Any data in it is left for the peer to send again. */
    void answer(Segment syn, Listeners acceptors) {
        listeners = acceptors;
        node.connections.markHalfOpen(this);
        synchronize(syn);
        connect();
    }

    /** Takes up a handshake that a cookie has kept. */
    void resume(Segment syn, Segment ack, Listeners acceptors) {
        listeners = acceptors;
        node.connections.add(this);
        synchronize(syn);
        sender.assumeSYNSent();
        receiver.assumeOffered(BufferPool.GUARANTEED);
        receive(ack);
        if (state == State.SYN_RECEIVED) {
            enter(State.CLOSED);
        }
    }

    void receive(Segment segment) {
        handle(new SegmentArrival(this, segment)::process);
    }

    /** Returns whether the peer has opened this connection, and a segment acknowledges some other SYN-ACK than its own. */
    boolean awaitsAnotherAck(Segment segment) {
        return state == State.SYN_RECEIVED
                && listeners != null
                && (segment.flags() & (Segment.SYN | Segment.ACK | Segment.RST)) == Segment.ACK
                && segment.acknowledgment() != own.number(sender.next());
    }

    /** Ends TIME-WAIT for a SYN that is clearly of a later connection (RFC 6191), and returns whether it did. */
    boolean yieldsTo(Segment segment) {
        if (state != State.TIME_WAIT || (segment.flags() & (Segment.SYN | Segment.ACK | Segment.RST)) != Segment.SYN) {
            return false;
        }
        boolean timed = agreement.timestamps() && segment.options().timestamp() != null;
        if (!(timed && timestamps.isNew(segment))
                && ((timed && timestamps.isOld(segment))
                        || peers.position(segment.sequence(), receiver.next()) < receiver.next())) {
            return false;
        }
        enter(State.CLOSED);
        return true;
    }

    /** Takes an error about a segment. Only one about a segment in flight is believed, and none ends an open connection (RFC 5927). */
    void error(ICMPError error, int sequence) {
        long position = own.position(sequence, sender.unacknowledged());
        if (position < sender.unacknowledged() || position >= sender.next()) {
            return;
        }
        handle(() -> {
            int code = error.isUnreachable() ? error.code() : -1;
            if (code == FRAGMENTATION_NEEDED) {
                sender.tooLong(error.parameter() & 0xffff);
                return;
            }
            lastError = error;
            if (state.isOpening() && (code == PROTOCOL_UNREACHABLE || code == PORT_UNREACHABLE)) {
                fail(Reason.REFUSED, endpoints.remote() + " refused the connection: " + error.description());
            } else if (state.isOpening()
                    && !ChannelLoad.of(path.session).isJammed()
                    && sender.retransmissions() > repeatsAtLastError) {
                // All the SYNs that waited for one search fail together, and count once.
                repeatsAtLastError = sender.retransmissions();
                if (++errors == ERRORS_BEFORE_UNREACHABLE) {
                    giveUp();
                }
            }
        });
    }

    /** Takes the peer's SYN. */
    void synchronize(Segment syn) {
        peers = new SequenceSpace(syn.sequence());
        agreement = Agreement.of(syn.options());
        timestamps.start(syn);
        receiver.setScale(agreement.ownScale());
        state = State.SYN_RECEIVED;
    }

    /** Ends the handshake, and returns false if nobody wants the connection. */
    boolean establish() {
        Function<ByteStream, StreamHandler> acceptor = listeners == null ? null : listeners.find(endpoints.local());
        if (listeners != null && (acceptor == null || node.connections.isFull())) {
            (acceptor == null ? node.counters.noConnection : node.counters.tooManyConnections).count();
            abort();
            return false;
        }
        state = State.ESTABLISHED;
        node.counters.opened.increment();
        sender.established();
        heard();
        stream.opened(acceptor);
        return state != State.CLOSED;
    }

    /** Records that an acceptable segment has come. */
    void heard() {
        lastError = null;
        output.endDispute();
        keepAlive.restart();
    }

    void enter(State next) {
        if (next == state) {
            return;
        }
        state = next;
        if (next.isOver()) {
            alarms.cancelAll();
            node.linkWaiters.remove(this);
            sender.close();
            if (next == State.TIME_WAIT) {
                linger();
                node.connections.markTimeWait(this);
            } else {
                node.connections.remove(this);
            }
            stream.releaseIfDone();
        }
    }

    /** Waits long enough to answer a FIN that the peer repeats. */
    void linger() {
        alarms.set(Kind.GIVE_UP, Math.max(TWICE_MSL, 2 * sender.recovery.roundTrip.maximum()));
    }

    void resetByPeer() {
        if (state.isOver() || ((state == State.CLOSING || state == State.LAST_ACK) && sender.isRepeatingFIN())) {
            // All the data has arrived both ways, and the peer has forgotten the connection before its last ACK got
            // here.
            enter(State.CLOSED);
        } else {
            fail(
                    state.isOpening() ? Reason.REFUSED : Reason.RESET,
                    endpoints.remote() + (state.isOpening() ? " refused" : " reset") + " the connection");
        }
    }

    /** Ends the connection without a word to the peer. */
    void fail(Reason reason, String message) {
        stream.failed(new StreamException(reason, message));
        aborted = true;
        enter(State.CLOSED);
        wake();
    }

    /** Ends the connection, and tells both the peer and the application. */
    void abort(Reason reason, String message) {
        stream.failed(new StreamException(reason, message));
        abort();
        wake();
    }

    /** Ends the connection, and tells the peer. */
    void abort() {
        if (!state.isOver()) {
            aborted = true;
            if (state != State.SYN_SENT) {
                output.sendReset();
            }
            enter(State.CLOSED);
        }
    }

    /** Ends the connection because the node is stopping. No later event will come, so the application is told now. */
    void stop() {
        if (isOrphan()) {
            // A reset would break a stream that the peer has whole, and may still be reading.
            enter(State.CLOSED);
        }
        abort(Reason.STOPPED, "the connection to " + endpoints.remote() + " ended because this node stopped");
        enter(State.CLOSED);
        stream.tell();
    }

    void giveUp() {
        String peer = endpoints.remote().toString();
        if (lastError != null) {
            fail(
                    Reason.UNREACHABLE,
                    "cannot reach " + peer + ": " + lastError.description() + ", says " + lastError.reporter());
        } else if (state.isOpening()) {
            fail(Reason.TIMED_OUT, peer + " did not answer");
        } else {
            abort(
                    Reason.TIMED_OUT,
                    peer
                            + (sender.isIdle() ? " did not answer for " : " took no more data for ")
                            + Text.duration(Duration.ofNanos(path.link().timeout())));
        }
    }

    /** Has an event follow what the application has just done, unless this is part of one. */
    void wake() {
        if (!inEvent && !eventPosted) {
            eventPosted = true;
            node.context.post(() -> handle(() -> eventPosted = false));
        }
    }

    private void handle(Runnable event) {
        inEvent = true;
        try {
            event.run();
            stream.tell();
        } finally {
            inEvent = false;
            flush();
        }
    }

    /** Sends whatever is ready. */
    void flush() {
        if (!state.isOpening() && !state.isOver()) {
            sender.flush();
            if (receiver.hasOpened()) {
                output.acknowledge();
            }
            if (isOrphan()) {
                alarms.setIfUnset(Kind.GIVE_UP, path.link().timeout());
            }
        }
        if (state != State.CLOSED && state != State.SYN_SENT) {
            output.flush();
        }
    }

    /** Returns whether all that is left is to wait for a FIN that nobody here will read. */
    private boolean isOrphan() {
        return state == State.FIN_WAIT_2 && stream.isClosed();
    }

    private void ring(Kind alarm) {
        switch (alarm) {
            case GIVE_UP -> {
                if (state == State.TIME_WAIT || isOrphan()) {
                    enter(State.CLOSED);
                } else {
                    giveUp();
                }
            }
            case DELAYED_ACK -> output.acknowledge();
            case KEEP_ALIVE -> keepAlive.ring();
            default -> sender.ring(alarm);
        }
    }
}
