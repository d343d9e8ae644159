package io.pixstack.tcp.internal;

import io.pixstack.api.Message;
import io.pixstack.api.stream.StreamException.Reason;
import io.pixstack.tcp.internal.wire.Segment;

/** What a connection does with a segment, in the steps of RFC 9293, 3.10.7, with the checks of RFC 5961 and 7323. */
final class SegmentArrival {
    private final Connection connection;
    private final TCPCounters counters;
    private final Sender sender;
    private final ReceiveWindow receiver;
    private final SegmentOutput output;
    private final Segment segment;

    SegmentArrival(Connection connection, Segment segment) {
        this.connection = connection;
        this.segment = segment;
        counters = connection.node.counters;
        sender = connection.sender;
        receiver = connection.receiver;
        output = connection.output;
    }

    void process() {
        long acknowledgment = connection.own.position(segment.acknowledgment(), sender.unacknowledged());
        if (connection.state() == State.SYN_SENT) {
            answerToSYN(acknowledgment);
            return;
        }
        long start = connection.peers().position(segment.sequence(), receiver.next());
        if (segment.has(Segment.RST)) {
            reset(start);
        } else if (segment.has(Segment.SYN)) {
            laterSYN(start, acknowledgment);
        } else if (isAcceptable(start, acknowledgment)
                && (connection.state() != State.SYN_RECEIVED || connection.establish())) {
            connection.heard();
            if (start <= output.lastAckSent()
                    && start + segment.length() >= output.lastAckSent()
                    && !connection.timestamps.isOld(segment)) {
                connection.timestamps.record(segment);
            }
            takeAcknowledgment(start, acknowledgment);
            takeText(start);
        }
    }

    /** Section 3.10.7.3. */
    private void answerToSYN(long acknowledgment) {
        boolean acknowledges = segment.has(Segment.ACK);
        if (acknowledges ? acknowledgment != sender.next() : !segment.has(Segment.SYN) || segment.has(Segment.RST)) {
            counters.badAcknowledgment.drop(segment.data());
            if (acknowledges && !segment.has(Segment.RST)) {
                output.refuse(segment);
            }
        } else if (segment.has(Segment.RST)) {
            connection.fail(Reason.REFUSED, connection.endpoints.remote() + " refused the connection");
        } else if (!segment.has(Segment.SYN)) {
            counters.outOfWindow.drop(segment.data());
        } else {
            connection.synchronize(segment);
            if (acknowledges) {
                completeHandshake(acknowledgment);
            } else {
                sender.repeatSYN();
            }
        }
    }

    private void completeHandshake(long acknowledgment) {
        if (connection.establish()) {
            takeAcknowledgment(0, acknowledgment);
            output.acknowledge();
            takeText(SequenceSpace.FIRST_DATA);
        }
    }

    /** RFC 5961, 3.2. A peer whose acknowledgement is still owed may reset at the last one that it has seen. */
    private void reset(long start) {
        boolean exact = start == receiver.next()
                || start == output.lastAckSent()
                || (receiver.isFinished() && start == receiver.next() - 1);
        if (exact) {
            connection.resetByPeer();
        } else if (start > receiver.next() && start <= receiver.edge()) {
            counters.challenged.drop(segment.data());
            output.challenge();
        } else {
            counters.outOfWindow.drop(segment.data());
        }
    }

    /** RFC 5961, 4.2, unless the handshake is still going on. */
    private void laterSYN(long start, long acknowledgment) {
        boolean sameSYN = connection.state() == State.SYN_RECEIVED && start == 0;
        if (sameSYN && segment.has(Segment.ACK) && acknowledgment == sender.next()) {
            completeHandshake(acknowledgment);
            return;
        }
        counters.challenged.drop(segment.data());
        if (connection.state() != State.SYN_RECEIVED) {
            output.challenge();
        } else if (output.mayChallenge() && connection.node.synAcks.take(connection.path.session)) {
            // A peer that has restarted resets this, and its next SYN then finds the way clear.
            sender.repeatSYN();
        }
    }

    /** A segment at either edge of the window is let through for its acknowledgement, even if it has nothing new. */
    private boolean isAcceptable(long start, long acknowledgment) {
        long end = start + segment.length();
        if (connection.agreement().timestamps() && connection.timestamps.isOld(segment) && !isOnlyLate()) {
            counters.oldTimestamp.drop(segment.data());
            // An acknowledgement that was overtaken needs no answer.
            if (segment.length() > 0) {
                output.challenge();
            }
            return false;
        }
        boolean recentRepeat = segment.length() > 0 && end >= receiver.next() - LinkProfile.LARGEST_WINDOW;
        if (start > Math.max(receiver.edge(), receiver.next()) || (end < receiver.next() && !recentRepeat)) {
            counters.outOfWindow.drop(segment.data());
            output.challenge();
            return false;
        }
        if (segment.has(Segment.ACK) && sender.isPlausible(acknowledgment)) {
            return true;
        }
        counters.badAcknowledgment.drop(segment.data());
        if (segment.has(Segment.ACK) && connection.state() == State.SYN_RECEIVED) {
            output.refuse(segment);
        } else if (segment.has(Segment.ACK)) {
            output.dispute();
        }
        return false;
    }

    /** Sequence numbers take weeks to wrap on a radio, so data that a repeat has overtaken there is good, and dear. */
    private boolean isOnlyLate() {
        return connection.path.link().slow()
                && segment.data().length() > 0
                && !connection.timestamps.predatesSYN(segment);
    }

    private void takeAcknowledgment(long start, long acknowledgment) {
        if (!connection.state().isOver()) {
            sender.acknowledged(acknowledgment, start, segment);
            if (sender.isFINAcknowledged()) {
                connection.enter(connection.state().afterAcknowledgedFIN());
            }
        }
    }

    private void takeText(long start) {
        Message data = segment.data();
        if (connection.state() == State.CLOSED || (data.length() == 0 && !segment.has(Segment.FIN))) {
            return;
        }
        long before = receiver.next();
        if (connection.stream.isClosed()
                && !receiver.isFinished()
                && data.length() > 0
                && start + data.length() > before) {
            connection.abort(Reason.RESET, connection.endpoints.remote() + " sent more after the stream was closed");
            return;
        }
        connection.stream.show(data);
        if (connection.state() == State.CLOSED) {
            return;
        }
        switch (receiver.take(start, data, segment.has(Segment.FIN))) {
            case IN_ORDER -> output.acknowledgeSoon(data.length());
            case OUT_OF_ORDER -> output.reportDisorder();
            case DUPLICATE -> {
                counters.duplicate.count();
                output.reportDisorder();
            }
            case OUT_OF_WINDOW -> {
                counters.outOfWindow.count();
                output.challenge();
            }
            case TOO_MANY_GAPS -> {
                counters.tooManyGaps.count();
                output.reportDisorder();
            }
        }
        if (receiver.next() > before) {
            connection.stream.arrived();
            if (receiver.isFinished()) {
                output.acknowledge();
                connection.enter(connection.state().afterPeersFIN());
            }
        } else if (connection.state() == State.TIME_WAIT && segment.has(Segment.FIN)) {
            connection.linger();
        }
    }
}
