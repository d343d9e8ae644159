package io.pixstack.ax25;

import io.pixstack.api.ChannelAccess;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Frames that were given to the TNC for one key-up, and when it will have sent them. Channel access is random, so there
 * are two estimates: the expected one times the next burst, and the cautious one frees the TNC's buffer.
 */
final class TNCBurst {
    /** Frames this close together count as simultaneous, even to a TNC that keys up at once. */
    private static final long SIMULTANEOUS = Duration.ofMillis(20).toNanos();

    // A busy channel delays the two estimates by no more than this, so a peer that never pauses cannot silence us.
    private static final long LONGEST_EXPECTED_DEFERRAL = Duration.ofSeconds(30).toNanos();
    private static final long LONGEST_DEFERRAL = Duration.ofMinutes(3).toNanos();

    /** A usual full frame: 256 bytes of information and a header with every digipeater. */
    private static final int FULL_FRAME = 328;

    private final TNCTiming timing;
    private final long firstArrival;
    private final List<HeldFrame> frames = new ArrayList<>();
    private int bytes;
    private long bitsTime;
    private long lastArrival;
    private long earliestKeyUp;
    private long expectedKeyUp;
    private long latestKeyUp;
    private boolean marked;
    private boolean answer;
    private boolean mayBeSplit;
    private boolean reached;
    private boolean keyedUp;
    private boolean tagged;
    private boolean reported;

    /**
     * Starts a burst whose first frame reaches the TNC at {@code arrival}.
     *
     * @param longestAhead how long a key-up can last that began just before that
     */
    TNCBurst(TNCTiming timing, long arrival, @Nullable TNCBurst previous, long longestAhead) {
        this.timing = timing;
        // Some TNCs draw before their first slot, and Dire Wolf sends a repeated frame with no draw at all.
        earliestKeyUp = arrival;
        expectedKeyUp = (previous == null || previous.reported ? arrival : later(arrival, previous.expectedEnd()))
                + timing.meanAccess();
        // The longest wait is behind a burst that has just keyed up. One that has not would share its key-up with this.
        long behind = previous == null ? 0 : Math.min(previous.latestEnd() - arrival, longestAhead);
        latestKeyUp = arrival + Math.max(0, behind) + timing.longAccess();
        firstArrival = arrival;
    }

    void add(HeldFrame frame, long arrival) {
        if (arrival - earliestKeyUp > SIMULTANEOUS) {
            // It may have missed the key-up, and need one of its own.
            mayBeSplit = true;
            latestKeyUp = later(latestKeyUp, arrival + timing.keying() + timing.longAccess());
        }
        expectedKeyUp = later(expectedKeyUp, arrival - bitsTime);
        frames.add(frame);
        bytes += frame.message().length();
        bitsTime += frame.bitsTime();
        lastArrival = arrival;
        tagged |= frame.isTagged();
        marked |= frame.message().access() != ChannelAccess.ORDINARY;
        answer |= frame.message().access() == ChannelAccess.ANSWER;
    }

    /** Takes out a frame that has left. The estimates of the burst's end stay as they are. */
    HeldFrame remove(int index) {
        HeldFrame frame = frames.remove(index);
        bytes -= frame.message().length();
        bitsTime -= frame.bitsTime();
        earliestKeyUp += frame.bitsTime();
        expectedKeyUp += frame.bitsTime();
        latestKeyUp += frame.bitsTime();
        reached = true;
        return frame;
    }

    /** Learns that the removed frames had left by a given time. The rest follow in the same key-up. */
    void keyedUpBy(long time) {
        if (!mayBeSplit) {
            keyedUp = true;
            latestKeyUp = earlier(latestKeyUp, time);
            expectedKeyUp = earlier(expectedKeyUp, time);
        }
    }

    /** Returns whether all its frames are known to be past the wait for the channel. */
    boolean hasKeyedUp() {
        return keyedUp;
    }

    /** Learns that the TNC has just sent a frame, so that whatever held it up before is over. */
    void restartWait(long now) {
        latestKeyUp = later(now, lastArrival) + timing.longAccess();
    }

    /** Allows for sharing a key-up with the burst before it, whose bits would go first. */
    void follow(TNCBurst previous) {
        if (!previous.reported) {
            expectedKeyUp = later(expectedKeyUp, previous.expectedEnd() - timing.keying());
        }
        latestKeyUp = later(latestKeyUp, previous.latestEnd() - timing.keying());
    }

    /** Allows for a time in which another station was heard, and in which this one therefore did not send. */
    void channelWasBusy(long from, long until) {
        if (keyedUp || until - firstArrival > LONGEST_DEFERRAL) {
            return;
        }
        // The margin is for the other station's keying, which we can only assume is like ours.
        boolean cannotHaveGoneBefore = earliestKeyUp + airtime() - from > timing.keying() / 2;
        if (cannotHaveGoneBefore) {
            earliestKeyUp = later(earliestKeyUp, until);
            if (until - firstArrival <= LONGEST_EXPECTED_DEFERRAL) {
                expectedKeyUp = later(expectedKeyUp, until + timing.meanAccess());
            }
            latestKeyUp = later(latestKeyUp, until + timing.longAccess());
        } else if (latestKeyUp - from > 0) {
            latestKeyUp += until - from + timing.slot();
        }
    }

    /** Returns whether a frame given to the TNC now is likely to share the key-up. */
    boolean isOpen(long now) {
        return !reached && now - (answer ? earliestKeyUp : expectedKeyUp) <= SIMULTANEOUS;
    }

    long expectedEnd() {
        return expectedKeyUp + airtime();
    }

    /**
     * Returns when it has almost certainly been sent. By then any other station's frame that delayed it has been heard.
     */
    long bufferFreeAt() {
        return later(latestEnd(), latestKeyUp + timing.keying() + timing.onAir(FULL_FRAME));
    }

    int bytes() {
        return bytes;
    }

    long bitsTime() {
        return bitsTime;
    }

    List<HeldFrame> frames() {
        return frames;
    }

    /** Returns the place of the first such frame, or -1. */
    int indexOf(Predicate<HeldFrame> wanted) {
        for (int i = 0; i < frames.size(); i++) {
            if (wanted.test(frames.get(i))) {
                return i;
            }
        }
        return -1;
    }

    /** Returns whether any of its frames was not ordinary. */
    boolean isMarked() {
        return marked;
    }

    /** Returns whether the TNC will echo its frames, so that their departure need not be estimated. */
    boolean awaitsEchoes() {
        return tagged;
    }

    /** Returns whether one of its frames, or a later one, is known to have left. */
    boolean isReached() {
        return reached;
    }

    void setReached() {
        reached = true;
    }

    /** Returns whether its frames' senders have been told that they departed. */
    boolean isReported() {
        return reported;
    }

    void setReported() {
        reported = true;
    }

    long latestEnd() {
        return later(latestKeyUp, expectedKeyUp) + airtime();
    }

    long airtime() {
        return timing.keying() + bitsTime;
    }

    private static long later(long a, long b) {
        return a - b > 0 ? a : b;
    }

    private static long earlier(long a, long b) {
        return a - b < 0 ? a : b;
    }
}
