package io.pixstack.tcp.internal;

import io.pixstack.tcp.internal.SentSegment.Fate;
import java.util.function.Consumer;

/** Takes a segment for lost when one that was sent after it has arrived, and reordering cannot explain that (RFC 8985, 6). */
final class RACK {
    static final int DUPLICATE_THRESHOLD = 3;

    private final Scoreboard scoreboard;
    private final RetransmissionTimeout roundTrip;
    /** Of the segments that have arrived, the last to be sent. */
    private long latestOrder = -1;

    private long latestRoundTrip;
    private long furthestEnd;
    private boolean reorderingSeen;
    private int windowMultiple = 1;

    RACK(Scoreboard scoreboard, RetransmissionTimeout roundTrip) {
        this.scoreboard = scoreboard;
        this.roundTrip = roundTrip;
    }

    /** @param earlierCopy whether what arrived may have been a copy before the latest */
    void arrived(SentSegment segment, long now, boolean earlierCopy) {
        if (segment.end < furthestEnd && !segment.repeated) {
            reorderingSeen = true;
        }
        furthestEnd = Math.max(furthestEnd, segment.end);
        if (!earlierCopy && segment.order > latestOrder) {
            latestOrder = segment.order;
            latestRoundTrip = now - segment.sentAt;
        }
    }

    /** Waits longer for late segments, because one that was repeated had not been lost. */
    void widenWindow() {
        reorderingSeen = true;
        windowMultiple = Math.min(64, windowMultiple + 1);
    }

    /** Marks and shows what is lost, and returns how long it is until more can be judged, or 0 if nothing is in doubt. */
    long detectLosses(long now, boolean recovering, Consumer<SentSegment> lost) {
        long patience = latestRoundTrip + reorderingWindow(recovering);
        long wait = 0;
        for (SentSegment segment : scoreboard) {
            if (segment.fate == Fate.ON_ITS_WAY && segment.order < latestOrder && segment.queued == null) {
                long left = segment.sentAt + patience - now;
                if (left <= 0) {
                    scoreboard.mark(segment, Fate.LOST);
                    lost.accept(segment);
                }
                wait = Math.max(wait, left);
            }
        }
        return wait;
    }

    private long reorderingWindow(boolean recovering) {
        if (!reorderingSeen && (recovering || scoreboard.sackedSegments() >= DUPLICATE_THRESHOLD)) {
            return 0;
        }
        return Math.min(
                windowMultiple * roundTrip.least() / 4, roundTrip.smoothed().orElse(0L));
    }
}
