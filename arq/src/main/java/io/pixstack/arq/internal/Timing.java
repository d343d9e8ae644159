package io.pixstack.arq.internal;

import io.pixstack.api.Controllable;
import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.arq.internal.wire.Frame;

/** The sizes and times that follow from the link below. Times are nanoseconds. */
final class Timing {
    static final long MILLISECOND = 1_000_000;
    static final long SECOND = 1000 * MILLISECOND;

    /** The longest frame that may carry an acknowledgement, so that other stations know how long an answer takes. */
    static final int LONGEST_ANSWER = 180;

    private static final int SHORT_FRAME = 64;

    /** A turn's data lasts at least this many times as long as keying, so that little time is lost between turns. */
    private static final int MIN_TURN = 16;

    /** HDLC bit stuffing adds about one bit in sixty. */
    private static final double STUFFING = 1.02;

    /** Whether stations must take turns: the link is keyed, and does not settle collisions by itself. */
    final boolean halfDuplex;

    final int frameMtu;
    private final Controllable below;
    private final LinkTiming link;
    private final boolean reportsDeparture;
    private final long keying;
    private final long access;
    private final int burstLimit;

    Timing(Controllable below) {
        this.below = below;
        link = LinkTiming.of(below);
        frameMtu = Math.min(Controls.frameMtu(below).orElse(1500), 9000);
        TransmitFeedback.Level feedback = below.xControl(Controls.FEEDBACK).orElse(TransmitFeedback.Level.NONE);
        reportsDeparture = feedback != TransmitFeedback.Level.NONE;
        halfDuplex = !link.keying().isZero() && feedback != TransmitFeedback.Level.DELIVERY;
        keying = link.keying().toNanos() * link.hops();
        access = link.access().toNanos() * link.hops();
        int wanted = below.xControl(Controls.BURST_LIMIT).orElse(bytesIn(5 * SECOND));
        int most = Math.min(Frame.LONGEST_BURST * cost(frameMtu), bytesIn(longestBurst()));
        burstLimit = Math.max(cost(Math.min(frameMtu, 256)), Math.min(wanted, most));
    }

    /** Returns the bytes that a frame takes in a burst, with the link's header. */
    int cost(int frameLength) {
        return frameLength + link.headerBytes();
    }

    int burstLimit() {
        return burstLimit;
    }

    int burstRoom() {
        return Math.min(burstLimit, below.xControl(Controls.BURST_ROOM).orElse(burstLimit));
    }

    /** Returns how many frames fill a burst. */
    int burstFrames() {
        return Math.min(Frame.LONGEST_BURST, (burstLimit + cost(frameMtu) - 1) / cost(frameMtu));
    }

    /** Returns how many frames may go without credit: about a second's worth, since hidden stations may collide. */
    int openingFrames() {
        return halfDuplex
                ? Math.max(1, Math.min(burstFrames(), bytesIn(SECOND) / cost(frameMtu)))
                : Frame.LONGEST_BURST;
    }

    /** Returns how many frames a burst may have while others want the channel. */
    int sharedFrames() {
        return Math.max(openingFrames(), (burstFrames() + 1) / 2);
    }

    /**
     * Returns how many frames a burst may have while several stations take turns. A round should be short, but each
     * turn must be worth its keying.
     */
    int turnFrames(int stations) {
        long time = Math.max(MIN_TURN * keying, longestHold() / Math.max(1, stations));
        return (int) Math.max(openingFrames(), Math.min(sharedFrames(), 1 + time / airtime(frameMtu)));
    }

    /** Returns how many bytes take as long as turning the channel round twice. */
    int bytesOfTwoTurns() {
        return Math.max(cost(frameMtu), bytesIn(2 * keying));
    }

    /**
     * Returns how many queued bytes can leave in half of {@code longestWait}, at the eighth of the channel that a long
     * route gets. It is at least one burst.
     */
    int bytesSendableInTime(long longestWait) {
        return Math.max(burstLimit, bytesIn(longestWait / 2) / 8);
    }

    /** Returns the least that a time from {@link #airtime} can be, if no bit is stuffed. */
    static long minAirtime(long airtime) {
        return (long) (airtime / STUFFING);
    }

    long airtime(int frameLength) {
        return (long) (cost(frameLength) * 8e9 * STUFFING * link.hops() / link.bitRate());
    }

    /** Returns how long a key-up of this many full frames takes, with its wait for the channel. */
    long burst(int frames) {
        return access + keying + frames * airtime(frameMtu);
    }

    long keying() {
        return keying;
    }

    /** Returns how long one frame usually takes from a push to its arrival. */
    long transit(int frameLength) {
        return access + keying + airtime(frameLength);
    }

    long shortTransit() {
        return transit(SHORT_FRAME);
    }

    /** Returns how long an answer waits for the layers above to add data. The sender's TX tail covers most of it. */
    long linger() {
        return halfDuplex ? Math.min(100 * MILLISECOND, keying / 2) : 0;
    }

    /** Returns how long after a poll its answer usually has arrived. */
    long answer() {
        return linger() + transit(Math.min(frameMtu, LONGEST_ANSWER));
    }

    /** Returns the time from a poll to a prompt acknowledgement's TX tail, where a collision no longer spoils it. */
    long shortestAnswer() {
        return linger() + keying * 7 / 8 + airtime(SHORT_FRAME / 8);
    }

    /** Returns when to give up on an answer. A TNC's wait for the channel has a long tail. */
    long answerTimeout() {
        return answer() + 2 * access + 50 * MILLISECOND;
    }

    /** Returns how long after a poll's bits an answer starts if neither TNC waits for a slot. */
    long promptAnswer() {
        return 2 * keying + linger() + access / 4;
    }

    /** Returns the timeout for a neighbour that answers promptly. An invited burst's first frame may be lost. */
    long promptAnswerTimeout(boolean invited) {
        return promptAnswer()
                + access / 2
                + (invited ? 2 * airtime(frameMtu) : airtime(Math.min(frameMtu, LONGEST_ANSWER)));
    }

    /** Returns how long a link that reports departures may keep a frame before it says so. */
    long departureAllowance() {
        return reportsDeparture ? longestHold() : 0;
    }

    /** Returns how much later than announced the rest of a burst may end, through bit stuffing or a wire's jitter. */
    long lateFrameAllowance(long announced) {
        return announced / 16 + (halfDuplex ? keying / 2 : access / 4 + 10 * MILLISECOND);
    }

    /** Returns how long the channel is left to others: enough for one of them to back off and be heard. */
    long pause() {
        return shortTransit() + transit(Math.min(frameMtu, LONGEST_ANSWER));
    }

    /** Returns how long a station listens after an open call. Stations that answer the call start in the first half. */
    long listening() {
        return 2 * pause();
    }

    /**
     * Returns how long recent events count: how long a station that was heard is taken to want the channel, and how
     * long a credit lasts. Other long times are multiples of this one.
     */
    long memory() {
        return Math.max(30 * SECOND, 30 * airtime(frameMtu));
    }

    /** Returns the longest that any station's burst may last, whatever its own settings. */
    long longestBurst() {
        return Math.max(30 * SECOND, 2 * airtime(frameMtu));
    }

    /** Returns the longest quiet time that a frame may claim. A frame that claims more is dropped. */
    long longestQuiet() {
        return longestBurst() * 4 / 3;
    }

    /** Returns the longest that a transfer gives way to others. The pause ends before any hold does. */
    long longestPause() {
        return longestHold() * 3 / 4;
    }

    /** Returns the longest hold that a frame may give. A frame that asks for more is dropped. */
    long longestHold() {
        return 2 * longestQuiet();
    }

    int bytesIn(long nanos) {
        return (int) Math.min(Integer.MAX_VALUE, nanos / 8e9 / STUFFING * link.bitRate() / link.hops());
    }
}
