package io.pixstack.tcp.internal;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Message;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.RateLimit;
import io.pixstack.tcp.internal.Alarms.Kind;
import io.pixstack.tcp.internal.wire.Segment;
import io.pixstack.tcp.internal.wire.TCPOptions;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Puts headers on one connection's segments, and decides when an acknowledgement goes by itself. */
final class SegmentOutput {
    private static final Duration LEAST_CHALLENGE_INTERVAL = Duration.ofMillis(100);
    private static final int CHALLENGE_BURST = 4;
    private static final int MOST_DISPUTES = 4;
    /** A peer in slow start has little on its way, so this many segments are acknowledged without delay. */
    private static final int QUICK_ACKS = 4;

    private final Connection connection;
    private final ReceiveWindow receiver;
    /** For each connection, since a limit that all share would tell a stranger about the others. */
    private @Nullable RateLimit challenges;

    private @Nullable Consumer<Message> watcher;
    private boolean delaysAcks = true;
    private boolean ackIsDue;
    private boolean ackMustStandAlone;
    private int segmentsUnacknowledged;
    private int quickAcks;
    private int disputes;
    private long lastAckSent = SequenceSpace.FIRST_DATA;
    private @Nullable WaitingAck waiting;

    SegmentOutput(Connection connection, ReceiveWindow receiver) {
        this.connection = connection;
        this.receiver = receiver;
    }

    long lastAckSent() {
        return lastAckSent;
    }

    boolean setDelayedAcks(boolean wanted) {
        delaysAcks = wanted;
        return wanted;
    }

    boolean watch(Consumer<Message> observer) {
        watcher = observer;
        return true;
    }

    boolean isWatched() {
        return watcher != null;
    }

    /** Owes an acknowledgement for data that came in order. Every second segment gets one (RFC 5681, 4.2). */
    void acknowledgeSoon(int length) {
        LinkProfile link = connection.path.link();
        // More than fits in a segment is several, which an adapter has joined.
        segmentsUnacknowledged += length > link.mss() ? 2 : 1;
        if (!delaysAcks || link.ackDelay() == 0 || segmentsUnacknowledged >= 2 || (quickAcks > 0 && !link.slow())) {
            quickAcks = Math.max(0, quickAcks - 1);
            acknowledge();
        } else {
            connection.alarms.setIfUnset(Kind.DELAYED_ACK, link.ackDelay());
        }
    }

    /** Owes an acknowledgement at the end of this event, which data may carry. */
    void acknowledge() {
        ackIsDue = true;
    }

    /** Owes one with no data, since the peer counts only those as duplicates, and they alone have room for SACK blocks. */
    void reportDisorder() {
        ackMustStandAlone = true;
        quickAcks = QUICK_ACKS;
    }

    /** Answers a segment that was not acceptable, unless too many have come (RFC 5961, section 7). */
    void challenge() {
        if (!(connection.path.link().reports() && isAckQueued()) && mayChallenge()) {
            ackMustStandAlone = true;
        }
    }

    /** Answers an acknowledgement of what was never sent. A peer that insists would keep the exchange going for ever. */
    void dispute() {
        if (disputes < MOST_DISPUTES) {
            disputes++;
            challenge();
        }
    }

    void endDispute() {
        disputes = 0;
    }

    boolean mayChallenge() {
        if (challenges == null) {
            Duration interval = Durations.max(
                    LEAST_CHALLENGE_INTERVAL,
                    Duration.ofNanos(connection.path.link().firstRTO() / 4));
            challenges = new RateLimit(connection.node.context, interval, CHALLENGE_BURST);
        }
        return challenges.tryAcquire();
    }

    /** Sends the acknowledgement that is owed, if no data has carried it. */
    void flush() {
        if (ackIsDue || ackMustStandAlone) {
            List<TCPOptions.Block> blocks = receiver.takeBlocks().stream()
                    .filter(run -> connection.agreement().sack())
                    .map(run -> new TCPOptions.Block(
                            connection.peers().number(run.start()),
                            connection.peers().number(run.end())))
                    .toList();
            boolean counted = ackMustStandAlone && !connection.agreement().sack();
            long since = isAckQueued() ? requireNonNull(waiting).since : connection.node.context.nanoTime();
            supersede();
            // A later acknowledgement says all that this one does, so on a slow link it can take this one back.
            waiting = connection.path.link().slow() && !counted ? new WaitingAck(!blocks.isEmpty(), since) : null;
            ackMustStandAlone = false;
            send(
                    connection.sender.emptySegmentPosition(),
                    Segment.ACK,
                    blocks,
                    Message.allocate(0).setFeedback(waiting));
        }
    }

    void sendSYN(@Nullable TransmitFeedback feedback) {
        boolean answers = connection.state() == State.SYN_RECEIVED;
        TCPOptions options =
                connection.agreement().synOptions(connection.path.link().mss(), connection.timestamps.next());
        push(
                0,
                Segment.SYN | (answers ? Segment.ACK : 0),
                Math.min(Segment.LARGEST_WINDOW, receiver.offer()),
                options,
                Message.allocate(0).setFeedback(feedback));
    }

    void sendData(long position, int flags, Message data, boolean repeat) {
        // A repeat may itself be withdrawn, so it takes no acknowledgement's place.
        if (!repeat && waiting != null && !waiting.hasBlocks) {
            supersede();
        }
        if (watcher != null && data.length() > 0) {
            watcher.accept(data);
            if (data.feedback() instanceof Departure departure) {
                departure.follow(data.trace());
            }
        }
        // The observer may have reset the stream.
        if (!connection.state().isOver()) {
            send(position, flags | Segment.ACK, List.of(), data);
        }
    }

    /** Sends an old sequence number, which the peer must answer with its window. */
    void sendProbe() {
        send(connection.sender.unacknowledged() - 1, Segment.ACK, List.of(), Message.allocate(0));
    }

    void sendReset() {
        supersede();
        send(connection.sender.emptySegmentPosition(), Segment.RST | Segment.ACK, List.of(), Message.allocate(0));
    }

    /** Refuses a segment that cannot belong to this connection. */
    void refuse(Segment segment) {
        if (mayChallenge()) {
            push(segment.reset());
        }
    }

    /** Each new acknowledgement joins the back of the queue, so after a while one must be left to get through. */
    private boolean isAckQueued() {
        return waiting != null
                && !waiting.left
                && connection.node.context.nanoTime() - waiting.since
                        < connection.path.link().minRTO() / 2;
    }

    private void supersede() {
        if (isAckQueued()) {
            requireNonNull(waiting).superseded = true;
        }
        waiting = null;
    }

    private void send(long position, int flags, List<TCPOptions.Block> blocks, Message data) {
        Agreement agreement = connection.agreement();
        TCPOptions.Timestamp timestamp = agreement.timestamps() ? connection.timestamps.next() : null;
        ackIsDue = false;
        segmentsUnacknowledged = 0;
        lastAckSent = receiver.next();
        connection.alarms.cancel(Kind.DELAYED_ACK);
        push(
                position,
                flags,
                receiver.offer() >> agreement.ownScale(),
                new TCPOptions(TCPOptions.ABSENT, TCPOptions.ABSENT, false, timestamp, blocks),
                data);
    }

    private void push(long position, int flags, int window, TCPOptions options, Message data) {
        Endpoints endpoints = connection.endpoints;
        int acknowledgment = (flags & Segment.ACK) == 0 ? 0 : connection.peers().number(receiver.next());
        push(new Segment(
                endpoints.local().port(),
                endpoints.remote().port(),
                connection.own.number(position),
                acknowledgment,
                flags,
                window,
                options,
                data));
    }

    private void push(Segment segment) {
        Endpoints endpoints = connection.endpoints;
        connection.node.counters.sent.increment();
        connection.path.session.xPush(
                segment.write(endpoints.local().host(), endpoints.remote().host()));
    }

    /** An acknowledgement that may still be in one of this node's queues (RFC 3449, 5.2.1). */
    private static final class WaitingAck implements TransmitFeedback {
        final boolean hasBlocks;
        /** When the first of those that it has superseded was sent. */
        final long since;

        boolean superseded;
        boolean left;

        WaitingAck(boolean hasBlocks, long since) {
            this.hasBlocks = hasBlocks;
            this.since = since;
        }

        @Override
        public void report(Outcome outcome) {
            left = true;
        }

        @Override
        public boolean isWithdrawn() {
            return superseded;
        }
    }
}
