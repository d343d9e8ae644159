package io.pixstack.tcp.internal;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.tcp.internal.Alarms.Kind;
import io.pixstack.tcp.internal.SentSegment.Fate;
import io.pixstack.tcp.internal.buffer.BufferPool;
import io.pixstack.tcp.internal.wire.Segment;
import io.pixstack.tcp.internal.wire.TCPOptions;

/** Decides what one connection sends, and when: as much as the peer, the network and the link have room for. */
final class Sender {
    /** A link that cuts segments itself takes about this much at once. */
    private static final int LONGEST_BATCH = 64_000;

    private static final int SEGMENTS_IN_BATCH = 64;
    /** So little may pass the link's back-pressure, when it is all that the connection has to send. */
    private static final int INTERACTIVE_BYTES = 128;

    /** Keeps a link busy. Some, such as 802.11, have no back-pressure, and would drop the rest of a window. */
    private static final int MOST_QUEUED = 8;

    final SendBuffer buffer;
    final LossRecovery recovery;

    private final Connection connection;
    private final Context context;
    private final NetworkPath path;
    private final Scoreboard scoreboard = new Scoreboard();
    private final SendTimers timers;

    /** The position after the last that the peer has room for. */
    private long windowEnd = SequenceSpace.FIRST_DATA;
    /** MAX.SND.WND of RFC 5961. */
    private int largestWindow;
    /** SND.WL1. */
    private long windowSetAt;

    private int mss;
    private int segmentLimit = Integer.MAX_VALUE;
    private int windowLimit = Integer.MAX_VALUE;
    private boolean noDelay;
    /** The end of the last segment, if that was a short one. */
    private long shortSegmentEnd;

    private long transmissions;
    private long retransmissions;
    private long lastSentAt;

    Sender(Connection connection) {
        this.connection = connection;
        context = connection.node.context;
        path = connection.path;
        buffer = new SendBuffer(connection.node.pool);
        recovery = new LossRecovery(connection, scoreboard);
        timers = new SendTimers(connection, scoreboard, recovery);
        mss = path.mss();
    }

    long unacknowledged() {
        return scoreboard.unacknowledged();
    }

    long next() {
        return scoreboard.next();
    }

    /** RFC 5961, 5.2. */
    boolean isPlausible(long acknowledgment) {
        return acknowledgment >= Math.max(SequenceSpace.FIRST_DATA, unacknowledged() - largestWindow)
                && acknowledgment <= next();
    }

    /** Returns where a segment with no data stands. Beyond a window that the peer has taken back, it would be ignored. */
    long emptySegmentPosition() {
        return next() - windowEnd >= 1L << connection.agreement().peersScale()
                ? Math.max(windowEnd, unacknowledged())
                : next();
    }

    boolean isFINAcknowledged() {
        return buffer.isEndAcknowledged();
    }

    /** Returns whether only the FIN is unacknowledged, and it has been sent more than once. */
    boolean isRepeatingFIN() {
        return buffer.length() == 0 && !scoreboard.isEmpty() && scoreboard.last().repeated;
    }

    /** Returns whether the peer has acknowledged all that there is to send. */
    boolean isIdle() {
        return scoreboard.isEmpty() && !hasUnsent();
    }

    long transmissions() {
        return transmissions;
    }

    long retransmissions() {
        return retransmissions;
    }

    /** Returns how many bytes may be on their way at once. */
    int window() {
        return (int) Math.min(Math.min(recovery.congestion.window(), windowLimit), windowEnd - unacknowledged());
    }

    /** Returns how many bytes are worth holding: a window that is on its way, and what is to follow it. */
    int bufferWanted() {
        int window = connection.state().isOpening()
                ? path.link().firstWindow()
                : Math.min(recovery.congestion.window(), largestWindow);
        int next = path.link().slow() ? window / 2 : window;
        return Math.max(BufferPool.GUARANTEED, Math.min(window, windowLimit) + Math.min(next, windowLimit));
    }

    boolean setNoDelay(boolean wanted) {
        noDelay = wanted;
        return wanted;
    }

    int limitSegment(int bytes) {
        segmentLimit = Math.max(1, bytes);
        return segmentLimit;
    }

    int limitWindow(int bytes) {
        windowLimit = Math.max(1, bytes);
        return windowLimit;
    }

    void sendSYN() {
        transmit(scoreboard.add(1));
    }

    /** Records a SYN-ACK that went out as a cookie, at a time that is not known. */
    void assumeSYNSent() {
        SentSegment syn = scoreboard.add(1);
        syn.repeated = true;
        syn.sentAt = context.nanoTime();
    }

    /** Answers a peer that has opened at the same time, or has repeated its SYN. */
    void repeatSYN() {
        if (scoreboard.first().queued == null) {
            repeat(scoreboard.first());
        }
    }

    void established() {
        reviewMSS();
        // RFC 6928, section 2: a handshake that needed several tries is a sign of congestion.
        recovery.congestion.start(retransmissions > 1 && !path.link().slow() ? mss : firstWindow());
    }

    /** Takes the acknowledgement and the window of a segment that starts at {@code sequence}. */
    void acknowledged(long position, long sequence, Segment segment) {
        if (position < unacknowledged()) {
            return;
        }
        boolean advances = position > unacknowledged();
        int window = segment.has(Segment.SYN)
                ? segment.window()
                : segment.window() << connection.agreement().peersScale();
        boolean duplicate = !advances
                && segment.length() == 0
                && position + window == windowEnd
                && window > 0
                && !scoreboard.isEmpty();
        if (advances || sequence >= windowSetAt) {
            windowSetAt = sequence;
            windowEnd = position + window;
            largestWindow = Math.max(largestWindow, window);
        }
        recovery.acknowledged(position, segment, duplicate, mss);
        if (advances) {
            buffer.discardBefore(position);
            timers.progressed();
        } else if (scoreboard.isEmpty() || windowEnd <= position) {
            timers.probeAnswered();
        }
    }

    /** Sends all that may go now. */
    void flush() {
        path.review();
        reviewMSS();
        if (scoreboard.isEmpty() && transmissions > 1 && context.nanoTime() - lastSentAt > recovery.roundTrip.value()) {
            recovery.congestion.restartAfterIdle(firstWindow());
        }
        if (repeatLost()) {
            while (sendNew(recovery.room(mss))) {
                timers.sentNew();
            }
        }
        timers.review(hasUnsent(), hasUnsent() && scoreboard.isEmpty() && !connection.node.linkWaiters.has(connection));
    }

    void ring(Kind alarm) {
        switch (alarm) {
            case REORDERING -> recovery.detectLosses(mss);
            case RETRANSMISSION -> timedOut();
            case LOSS_PROBE -> probeTail();
            case WINDOW_PROBE -> probeWindow();
            default -> throw new IllegalArgumentException(alarm + " is not the sender's");
        }
    }

    /** Takes a router's report that a segment was too long for it. */
    void tooLong(int nextHopMTU) {
        if (path.lower(nextHopMTU, mss)) {
            reviewMSS();
        }
    }

    /** Lets go of the data, once nothing more will be sent. */
    void close() {
        scoreboard.acknowledge(next(), abandoned -> {});
        buffer.abandon();
    }

    /** Shorter segments than the link allows make it smaller, not more. */
    private int firstWindow() {
        LinkProfile link = path.link();
        return Math.min(link.firstWindow(), -Math.floorDiv(-link.firstWindow(), link.mss()) * mss);
    }

    private boolean hasUnsent() {
        return !connection.state().isOver() && next() < buffer.end() + (buffer.isEnded() ? 1 : 0);
    }

    private void reviewMSS() {
        Agreement agreement = connection.agreement();
        int fitting =
                Math.min(path.mss(), agreement.peersMSS()) - (agreement.timestamps() ? TCPOptions.TIMESTAMP_LENGTH : 0);
        int before = mss;
        mss = Math.min(fitting, segmentLimit);
        if (mss < before) {
            scoreboard.cut(mss, buffer.end());
        }
    }

    /** Returns whether nothing lost is left. */
    private boolean repeatLost() {
        for (SentSegment lost = scoreboard.firstLost(); lost != null; lost = scoreboard.firstLost()) {
            if (!recovery.isRepeatUrgent()) {
                if (scoreboard.pipe() > 0 && recovery.room(mss) < Math.min(mss, lost.length())) {
                    recovery.windowIsFull();
                    return false;
                }
                if (!linkHasRoom()) {
                    return false;
                }
            }
            recovery.repeated();
            repeat(lost);
        }
        return true;
    }

    /** Sends the next segment, or a batch of them, unless it should wait. */
    private boolean sendNew(int congestionRoom) {
        if (!hasUnsent() || scoreboard.isFull()) {
            return false;
        }
        long unsent = buffer.end() - next();
        long offered = Math.min(windowEnd, unacknowledged() + windowLimit) - next();
        int length = (int) Math.min(
                Math.min(unsent, offered),
                path.link().offloads() && !connection.output.isWatched()
                        ? Math.min(LONGEST_BATCH, SEGMENTS_IN_BATCH * mss)
                        : mss);
        if (offered <= 0 || (length < mss && !isWorthSending(length, unsent))) {
            return false;
        }
        if (length > congestionRoom) {
            recovery.windowIsFull();
            if (scoreboard.pipe() > 0 && congestionRoom < Math.min(length, mss)) {
                return false;
            }
            length = Math.min(length, Math.max(mss, congestionRoom));
        }
        if (length > mss && (length < unsent || buffer.isWriterWaiting())) {
            length -= length % mss;
        }
        if (!(scoreboard.isEmpty() && unsent <= INTERACTIVE_BYTES) && !linkHasRoom()) {
            return false;
        }
        send(length, buffer.isEnded() && length == unsent && offered > length);
        return true;
    }

    /** Decides on a segment that would not be full (RFC 9293, 3.7.4 and 3.8.6.2.1). */
    private boolean isWorthSending(int length, long unsent) {
        if (length < unsent) {
            return length >= Math.min(largestWindow, windowLimit) / 2 && scoreboard.isEmpty();
        }
        if (buffer.isEnded() || scoreboard.isEmpty()) {
            return true;
        }
        // Nagle's rule, for a short segment that follows another. The tail of a long write need not wait.
        return !buffer.isWriterWaiting() && (noDelay || shortSegmentEnd <= unacknowledged());
    }

    private void send(int length, boolean fin) {
        SentSegment first = null;
        for (int left = length; first == null || left > 0; left -= mss) {
            SentSegment segment = scoreboard.add(Math.min(left, mss) + (fin && left <= mss ? 1 : 0));
            stamp(segment);
            first = first == null ? segment : first;
        }
        shortSegmentEnd = length < mss ? next() : 0;
        push(first, next());
        if (fin) {
            connection.enter(connection.state().afterOwnFIN());
        }
    }

    private void repeat(SentSegment segment) {
        retransmissions++;
        connection.node.counters.retransmissions.increment();
        scoreboard.mark(segment, Fate.ON_ITS_WAY);
        segment.repeated = true;
        transmit(segment);
    }

    private void transmit(SentSegment segment) {
        stamp(segment);
        push(segment, segment.end);
    }

    private void stamp(SentSegment segment) {
        segment.sentAt = context.nanoTime();
        segment.order = transmissions++;
    }

    /** Sends the stream from the start of a segment up to a position. */
    private void push(SentSegment first, long end) {
        lastSentAt = first.sentAt;
        boolean oldest = first.start == unacknowledged();
        // On a fast wire only the segment that a timeout would repeat is followed, since it may be waiting for a route.
        first.queued =
                path.link().queues() || (path.link().reports() && oldest) ? new Departure(connection, first) : null;
        if (first.start == 0) {
            connection.output.sendSYN(first.queued);
        } else {
            Message data = buffer.copy(first.start, end).setFeedback(first.queued);
            int flags = (end > buffer.end() ? Segment.FIN : 0)
                    | (end >= buffer.end() && data.length() > 0 ? Segment.PSH : 0);
            connection.output.sendData(
                    first.start, flags, data.setSegmentSize(data.length() > mss ? mss : 0), first.repeated);
        }
        timers.sent(oldest);
    }

    private boolean linkHasRoom() {
        return (path.link().slow() || scoreboard.queuedSegments() < MOST_QUEUED)
                && connection.node.linkWaiters.mayPass(connection);
    }

    private void timedOut() {
        SentSegment oldest = scoreboard.first();
        if (timers.isStillQueued(oldest)) {
            return;
        }
        oldest.queued = null;
        connection.node.counters.timeouts.increment();
        if (connection.state().isOpening()) {
            recovery.roundTrip.backOff();
            if (connection.state() == State.SYN_SENT || connection.node.synAcks.take(path.session)) {
                repeat(oldest);
            }
        } else {
            recovery.timedOut(mss);
            timers.timedOut();
        }
        timers.sent(true);
    }

    /** RFC 8985, 7.3. */
    private void probeTail() {
        if (recovery.mayProbe()
                && !scoreboard.isEmpty()
                && scoreboard.first().queued == null
                && scoreboard.last().queued == null
                && linkHasRoom()) {
            if (!sendNew(mss)) {
                repeat(scoreboard.last());
            }
            recovery.probed();
            timers.sent(true);
        }
    }

    /** Fills a window that was too small to be worth it, or asks whether a shut one has opened (RFC 9293, 3.8.6.1). */
    private void probeWindow() {
        int length = (int) Math.min(Math.min(buffer.end(), windowEnd) - next(), Math.min(mss, windowLimit));
        if (length > 0) {
            send(length, false);
        } else {
            connection.output.sendProbe();
        }
    }

    /** Takes the report that a segment has left this node's queues, one way or another. */
    void departed(SentSegment segment, TransmitFeedback.Outcome outcome) {
        segment.queued = null;
        if (outcome == TransmitFeedback.Outcome.DROPPED
                && segment.fate == Fate.ON_ITS_WAY
                && !segment.repeated
                && segment.start > 0) {
            // Only a first copy goes again at once, so a link that drops everything is not fed without pause.
            recovery.droppedHere(segment, mss);
        }
        if (!scoreboard.isEmpty() && scoreboard.first().equals(segment)) {
            timers.sent(true);
        }
        if (!path.link().slow() || segment.fate == Fate.LOST) {
            connection.wake();
        }
    }
}
