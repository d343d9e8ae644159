package io.pixstack.tcp.internal;

import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Session;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.config.Options;
import io.pixstack.api.util.Durations;
import io.pixstack.ip.IPProtocol;
import io.pixstack.tcp.TCPProtocol;
import io.pixstack.tcp.internal.buffer.BufferPool;
import io.pixstack.tcp.internal.wire.Segment;
import java.time.Duration;

/**
 * What TCP makes of the link by which a connection leaves this node. Times are in nanoseconds.
 *
 * @param mss the most data that fits in an unfragmented segment with no options
 * @param slow whether a packet's airtime is worth sparing
 * @param queues whether a segment can wait long in this node, on a link that reports when it has left
 * @param reports whether the link reports that at all
 * @param firstRTO how long the answer to a SYN may take
 * @param minRTO how much longer than usual the answer to data may take
 * @param timeout how long a peer may acknowledge nothing
 * @param openingTime how long a handshake may take
 * @param ackDelay how long an acknowledgement may wait for company
 * @param firstWindow in bytes
 * @param window the most bytes that are worth having on their way
 */
record LinkProfile(
        int mss,
        boolean slow,
        boolean queues,
        boolean reports,
        boolean offloads,
        long firstRTO,
        long minRTO,
        long timeout,
        long openingTime,
        long ackDelay,
        int firstWindow,
        int window) {
    static final int LARGEST_WINDOW = Segment.LARGEST_WINDOW << Agreement.OWN_SCALE;

    /** RFC 6298, 2.1. */
    private static final Duration FIRST_RTO = Duration.ofSeconds(1);
    /** Longer than a peer delays an acknowledgement, as a rule. */
    private static final Duration MIN_RTO = Duration.ofMillis(200);

    private static final Duration HIGHEST_FIRST_RTO = Duration.ofSeconds(30);
    private static final Duration HIGHEST_MIN_RTO = Duration.ofSeconds(90);
    private static final Duration TIMEOUT = Duration.ofMinutes(15);
    /** On a crowded radio channel a station may wait for this many of its least timeouts while the others send. */
    private static final int RTOS_IN_TIMEOUT = 100;
    /** RFC 9293, 3.8.3, asks for at least three minutes. */
    private static final Duration OPENING_TIME = Duration.ofMinutes(3);

    private static final Duration ACK_DELAY = Duration.ofMillis(40);
    /** RFC 9293, 3.8.6.3, allows less than half a second. */
    private static final Duration SLOW_ACK_DELAY = Duration.ofMillis(450);

    /** Two segments must fit in the least buffer, or a delayed acknowledgement would stall the sender. */
    private static final int LARGEST_MSS = BufferPool.GUARANTEED / 2;
    /** RFC 6928. */
    private static final int FIRST_SEGMENTS = 10;

    private static final int FIRST_WINDOW = 14_600;
    /** RFC 3390's window for small segments. Ten would fill a slow channel for a long time. */
    private static final int FIRST_SLOW_SEGMENTS = 4;

    private static final int SLOW_SEGMENTS = 6;
    /** With shorter segments than this a link sends packets as they come, even if its device could group them. */
    private static final int LEAST_MSS_FOR_BURSTS = 536;
    /** One burst is on its way while the next waits, and each holds about two and a half times its size in text. */
    private static final int BURSTS_IN_WINDOW = 5;

    private static final int BURSTS_BEFORE_TIMEOUT = 4;

    static LinkProfile of(Session session, Options options) {
        LinkTiming timing = LinkTiming.of(session);
        int mtu = session.xControl(IPProtocol.UNFRAGMENTED_MTU).orElseThrow();
        int mss = Math.min(LARGEST_MSS, mtu - Segment.HEADER_LENGTH);
        int burst = mss < LEAST_MSS_FOR_BURSTS
                ? 0
                : session.xControl(Controls.BURST_LIMIT).orElse(0);
        boolean reports =
                session.xControl(Controls.FEEDBACK).orElse(TransmitFeedback.Level.NONE) != TransmitFeedback.Level.NONE;

        Duration synTrip =
                timing.transit(session.xControl(Controls.FRAME_MTU).orElse(mtu)).multipliedBy(2);
        Duration firstRTO = Durations.min(HIGHEST_FIRST_RTO, Durations.max(FIRST_RTO, synTrip));
        Duration minRTO = MIN_RTO;
        Duration ackDelay = ACK_DELAY;
        int firstWindow = Math.min(FIRST_SEGMENTS * mss, FIRST_WINDOW);
        int window = LARGEST_WINDOW;
        if (burst > 0) {
            LinkTiming hop = timing.withHops(1);
            Duration burstAndAnswer = hop.transit(Math.max(burst, mtu)).plus(hop.transit(0));
            minRTO = Durations.max(firstRTO, burstAndAnswer.multipliedBy(BURSTS_BEFORE_TIMEOUT));
            // The link is about to answer the burst, and a later acknowledgement would need a key-up of its own.
            ackDelay = Duration.ZERO;
            window = Math.min(Segment.LARGEST_WINDOW, Math.max(SLOW_SEGMENTS * mss, BURSTS_IN_WINDOW * burst));
            firstWindow = window;
        } else if (timing.isSlow()) {
            minRTO = Durations.max(firstRTO, timing.transit(mtu).multipliedBy(2));
            ackDelay = SLOW_ACK_DELAY;
            firstWindow = FIRST_SLOW_SEGMENTS * mss;
            window = SLOW_SEGMENTS * mss;
        }
        boolean slow = burst > 0 || timing.isSlow();
        minRTO = options.find(TCPProtocol.MIN_RTO).orElse(Durations.min(HIGHEST_MIN_RTO, minRTO));
        Duration timeout =
                options.find(TCPProtocol.TIMEOUT).orElse(Durations.max(TIMEOUT, minRTO.multipliedBy(RTOS_IN_TIMEOUT)));
        return new LinkProfile(
                mss,
                slow,
                reports && timing.bitRate() < LinkTiming.FAST_WIRE.bitRate(),
                reports,
                session.xControl(Controls.OFFLOADS).orElse(false),
                firstRTO.toNanos(),
                minRTO.toNanos(),
                timeout.toNanos(),
                (slow ? timeout : Durations.min(timeout, OPENING_TIME)).toNanos(),
                ackDelay.toNanos(),
                firstWindow,
                window);
    }
}
