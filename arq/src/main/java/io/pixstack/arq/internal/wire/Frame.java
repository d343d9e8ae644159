package io.pixstack.arq.internal.wire;

import io.pixstack.api.Message;
import java.time.Duration;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * One frame of the reliable hop. Any of its three parts may be absent.
 *
 * @param poll whether the addressee is to answer when the key-up ends
 * @param more whether the sender has more for the addressee after this burst
 * @param remaining how long the key-up goes on after this frame
 * @param contention in a probe, how many tries have failed before it; in a frame with no fragment, the sender's contention
 *     window in short frames; with data, 0
 * @param wantsCalls whether the sender asks to be invited regularly; a frame with data cannot say
 * @param listens whether it is an open call, which has no other part; its sender listens for the remaining time
 */
public record Frame(
        boolean poll,
        boolean more,
        Duration remaining,
        @Nullable Ack ack,
        @Nullable BriefAck briefAck,
        @Nullable Fragment fragment,
        int contention,
        boolean wantsCalls,
        boolean listens) {
    /** How many frames may be unacknowledged. */
    public static final int WINDOW = 128;

    /** The most frames in a burst, and so the greatest credit. */
    public static final int LONGEST_BURST = 64;

    /** What an acknowledgement tells the sender to do next. */
    public enum Order {
        /** Send nothing for the time given, which may be zero, unless invited. */
        WAIT,
        /** Send now. Everyone else keeps quiet for the time given. */
        INVITE,
        /** As that, but there has been no pause for others, so one that waits may interrupt. */
        INVITE_AGAIN,
        /**
         * The session is unknown. The number is that of the refused frame, and the time is how far back the receiver
         * remembers sessions.
         */
        RESET
    }

    /**
     * A block acknowledgement.
     *
     * @param next the first sequence number that is missing
     * @param later bit {@code i} says that frame {@code next + 1 + i} has arrived
     * @param credit how many frames the next burst may have
     */
    public record Ack(int next, BitSet later, int credit, Order order, Duration time) {
        public boolean invites() {
            return order == Order.INVITE || order == Order.INVITE_AGAIN;
        }
    }

    /**
     * An acknowledgement with nothing missing, which may ride on a frame for another station.
     *
     * @param addressHash seven bits of the address of the station that it is for
     * @param fullCredit whether the next burst may be as long as the sender likes
     */
    public record BriefAck(int next, int addressHash, boolean fullCredit) {}

    /**
     * A numbered part of a bundle.
     *
     * @param data null in a probe, which only asks what has arrived
     */
    public record Fragment(
            int sequence,
            boolean first,
            boolean last,
            @Nullable Opening opening,
            @Nullable Message data) {}

    /**
     * What fragments carry until their session has been acknowledged.
     *
     * @param session a random number, whose low 16 bits are the first sequence number
     * @param age how long ago the oldest of its packets was first sent
     */
    public record Opening(int session, Duration age) {}

    /** Makes a frame that says nothing of contention. */
    public Frame(
            boolean poll,
            boolean more,
            Duration remaining,
            @Nullable Ack ack,
            @Nullable BriefAck briefAck,
            @Nullable Fragment fragment) {
        this(poll, more, remaining, ack, briefAck, fragment, 0, false);
    }

    /** Makes a frame that is not an open call. */
    public Frame(
            boolean poll,
            boolean more,
            Duration remaining,
            @Nullable Ack ack,
            @Nullable BriefAck briefAck,
            @Nullable Fragment fragment,
            int contention,
            boolean wantsCalls) {
        this(poll, more, remaining, ack, briefAck, fragment, contention, wantsCalls, false);
    }

    public static Frame openCall(Duration listening) {
        return new Frame(false, false, listening, null, null, null, 0, false, true);
    }

    public boolean tellsOfContention() {
        return contention != 0 || wantsCalls;
    }

    public boolean isProbe() {
        return fragment != null && fragment.data() == null;
    }

    /** Returns the same frame at another place in its key-up. */
    public Frame withRemaining(Duration time) {
        return new Frame(poll, more, time, ack, briefAck, fragment, contention, wantsCalls, listens);
    }

    /** Returns how far one sequence number is ahead of another, or behind it if negative. */
    public static int distance(int from, int to) {
        return (short) (to - from);
    }
}
