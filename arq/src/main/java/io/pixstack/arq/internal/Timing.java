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

    /** An acknowledgement rides on a frame only up to this length, so that others know how long an answer takes. */
    static final int LONGEST_ANSWER = 180;

    private static final int SHORT_FRAME = 64;

    /** The bits of a turn last at least this many times as long as keying, so that little is lost between turns. */
    private static final int LEAST_TURN = 16;

    /** A radio stuffs a bit into about every sixty. */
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

    /** Returns what a frame takes of a burst. */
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

    /** Returns how many frames may go unannounced. A hidden station may drown them, so they last about a second. */
    int openingFrames() {
        return halfDuplex
                ? Math.max(1, Math.min(burstFrames(), bytesIn(SECOND) / cost(frameMtu)))
                : Frame.LONGEST_BURST;
    }

    /** Returns how many frames a burst may have while others want the channel. */
    int sharedFrames() {
        return Math.max(openingFrames(), (burstFrames() + 1) / 2);
    }

    /** Returns how many frames a burst may have while so many stations take turns: a round should be short, but pay. */
    int turnFrames(int stations) {
        long time = Math.max(LEAST_TURN * keying, longestHold() / Math.max(1, stations));
        return (int) Math.max(openingFrames(), Math.min(sharedFrames(), 1 + time / bits(frameMtu)));
    }

    /** Returns how many bytes take as long as turning the channel round twice. */
    int bytesOfTwoTurns() {
        return Math.max(cost(frameMtu), bytesIn(2 * keying));
    }

    /** Returns how many bytes leave within half a wait even at a long route's share of the channel, or a burst's. */
    int timelyBytes(long longestWait) {
        return Math.max(burstLimit, bytesIn(longestWait / 2) / 8);
    }

    /** Returns the least time that some {@link #bits} can take. */
    static long unstuffed(long bits) {
        return (long) (bits / STUFFING);
    }

    long bits(int frameLength) {
        return (long) (cost(frameLength) * 8e9 * STUFFING * link.hops() / link.bitRate());
    }

    /** Returns how long a key-up of this many full frames takes, with its wait for the channel. */
    long burst(int frames) {
        return access + keying + frames * bits(frameMtu);
    }

    long keying() {
        return keying;
    }

    /** Returns how long one frame usually takes from a push to its arrival. */
    long transit(int frameLength) {
        return access + keying + bits(frameLength);
    }

    long shortTransit() {
        return transit(SHORT_FRAME);
    }

    /** Returns how long an answer waits for the layers above to add to it. The sender's tail covers most of that. */
    long linger() {
        return halfDuplex ? Math.min(100 * MILLISECOND, keying / 2) : 0;
    }

    /** Returns how long after a poll its answer usually has arrived. */
    long answer() {
        return linger() + transit(Math.min(frameMtu, LONGEST_ANSWER));
    }

    /** Returns how long after a poll a prompt acknowledgement is in its tail, where a carrier no longer spoils it. */
    long shortestAnswer() {
        return linger() + keying * 7 / 8 + bits(SHORT_FRAME / 8);
    }

    /** Returns when to give up on an answer. A TNC's wait for the channel has a long tail. */
    long answerTimeout() {
        return answer() + 2 * access + 50 * MILLISECOND;
    }

    /** Returns how long after a poll's bits an answer starts if neither TNC waits for a slot. */
    long promptAnswer() {
        return 2 * keying + linger() + access / 4;
    }

    /** Returns when to give up on a neighbour whose answers have been prompt. Its first frames may be lost if it is invited. */
    long promptAnswerTimeout(boolean invited) {
        return promptAnswer() + access / 2 + (invited ? 2 * bits(frameMtu) : bits(Math.min(frameMtu, LONGEST_ANSWER)));
    }

    /** Returns how long a link that reports departures may keep a frame before it says so. */
    long departureAllowance() {
        return reportsDeparture ? longestHold() : 0;
    }

    /** Returns how much later than announced the rest of a burst may end. Its bits may be stuffed, or a wire uneven. */
    long lateFrameAllowance(long announced) {
        return announced / 16 + (halfDuplex ? keying / 2 : access / 4 + 10 * MILLISECOND);
    }

    /** Returns how long the channel is left to others: enough for one of them to back off and be heard. */
    long pause() {
        return shortTransit() + transit(Math.min(frameMtu, LONGEST_ANSWER));
    }

    /** Returns how long a station listens after an open call. Those who answer it start in the first half. */
    long listening() {
        return 2 * pause();
    }

    /** Returns how long a station counts as wanting the channel after it was heard, and how long a credit lasts. */
    long memory() {
        return Math.max(30 * SECOND, 30 * bits(frameMtu));
    }

    /** No station's burst lasts longer, whatever its own settings. */
    long longestBurst() {
        return Math.max(30 * SECOND, 2 * bits(frameMtu));
    }

    /** A longer quiet time is absurd. */
    long longestQuiet() {
        return longestBurst() * 4 / 3;
    }

    /** Returns the longest that a transfer gives way to others. It ends before the holds of those who wait for it. */
    long longestPause() {
        return longestHold() * 3 / 4;
    }

    /** A longer wait for an invitation is absurd. */
    long longestHold() {
        return 2 * longestQuiet();
    }

    int bytesIn(long nanos) {
        return (int) Math.min(Integer.MAX_VALUE, nanos / 8e9 / STUFFING * link.bitRate() / link.hops());
    }
}
