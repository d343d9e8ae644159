package io.pixstack.ax25;

import io.pixstack.api.Message;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Frames that were given to the TNC for one key-up, and when it will have sent them. Channel access is random, so there
 * are two estimates: the expected one times the next burst, and the cautious one frees the TNC's buffer.
 */
final class Burst {
    /** Frames this close together count as simultaneous, even to a TNC that keys up at once. */
    private static final long MOMENT = Duration.ofMillis(20).toNanos();

    // A busy channel delays the two estimates by no more than this, so a peer that never pauses cannot silence us.
    private static final long LONGEST_EXPECTED_DEFERRAL = Duration.ofSeconds(30).toNanos();
    private static final long LONGEST_DEFERRAL = Duration.ofMinutes(3).toNanos();

    /** A usual full frame: 256 bytes of information and a header with every digipeater. */
    private static final int FULL_FRAME = 328;

    private final TNCTiming timing;
    private final long firstArrival;
    private final List<Message> frames = new ArrayList<>();
    private int bytes;
    private long bitsTime;
    private long earliestKeyUp;
    private long expectedKeyUp;
    private long latestKeyUp;

    /** Starts a burst whose first frame reaches the TNC at {@code arrival}. */
    Burst(TNCTiming timing, long arrival, @Nullable Burst previous) {
        this.timing = timing;
        // Some TNCs draw before their first slot, and Dire Wolf sends a repeated frame with no draw at all.
        earliestKeyUp = arrival;
        expectedKeyUp = arrival + timing.meanAccess();
        // At worst the previous burst has only just keyed up. Were it later still, the two would go together.
        long behind = previous == null ? 0 : Math.min(previous.latestEnd() - arrival, previous.airtime());
        latestKeyUp = arrival + Math.max(0, behind) + timing.longAccess();
        firstArrival = arrival;
    }

    void add(Message frame, long arrival) {
        if (arrival - earliestKeyUp > MOMENT) {
            // It may have missed the key-up, and need one of its own.
            latestKeyUp = later(latestKeyUp, arrival + timing.keying() + timing.longAccess());
        }
        expectedKeyUp = later(expectedKeyUp, arrival - bitsTime);
        frames.add(frame);
        bytes += frame.length();
        bitsTime += timing.onAir(frame);
    }

    /** Allows for a time in which another station was heard, and in which this one therefore did not send. */
    void channelWasBusy(long from, long until) {
        if (until - firstArrival > LONGEST_DEFERRAL) {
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
        return now - expectedKeyUp <= MOMENT;
    }

    long expectedEnd() {
        return expectedKeyUp + airtime();
    }

    /** Returns when it is all but certainly sent. Another's frame that held it up would have been heard by then. */
    long bufferFreeAt() {
        return later(latestEnd(), latestKeyUp + timing.keying() + timing.onAir(FULL_FRAME));
    }

    int bytes() {
        return bytes;
    }

    /** Returns the frames, and forgets them. */
    List<Message> takeFrames() {
        List<Message> taken = List.copyOf(frames);
        frames.clear();
        return taken;
    }

    private long latestEnd() {
        return later(latestKeyUp, expectedKeyUp) + airtime();
    }

    private long airtime() {
        return timing.keying() + bitsTime;
    }

    private static long later(long a, long b) {
        return a - b > 0 ? a : b;
    }
}
