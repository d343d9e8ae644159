package io.pixstack.tncserver;

import io.pixstack.api.LinkTiming;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * How many frames Pat may have outstanding on one link. Pat writes while {@code Y} is at most the port's maxframe, and
 * fails its session if a flush then takes over 60 s.
 *
 * <p>Maxframe is what one hop carries in a third of that time. A longer path starts with its share of maxframe, and is
 * allowed more when it has lately carried more.
 */
final class FlushBudget {
    static final int FRAME = 256;

    private static final Duration TO_DRAIN = Duration.ofSeconds(20);
    private static final long BETWEEN_SAMPLES = Duration.ofSeconds(1).toNanos();
    private static final int BASIC_WINDOW = 7;
    private static final int LEAST_MAXFRAME = 2;
    private static final int MOST_MAXFRAME = 63;

    private record Sample(long at, long bytes) {}

    private final int maxFrame;

    /** The bytes that were acknowledged lately, the oldest first. */
    private final Deque<Sample> recent = new ArrayDeque<>();

    private long acknowledged;

    FlushBudget(LinkTiming timing) {
        maxFrame = maxFrame(timing);
    }

    static int maxFrame(LinkTiming timing) {
        LinkTiming hop = timing.withHops(1);
        Duration frame = hop.airtime(FRAME).minus(hop.keying());
        Duration window = frame.multipliedBy(BASIC_WINDOW).plus(hop.transit(0).multipliedBy(2));
        long frames = BASIC_WINDOW * TO_DRAIN.toNanos() / Math.max(1, window.toNanos());
        return (int) Math.max(LEAST_MAXFRAME, Math.min(MOST_MAXFRAME, frames));
    }

    /**
     * Returns what to answer to {@code Y}: the true count, or more than maxframe if the client should wait.
     *
     * @param totalAcknowledged the bytes that the peer has acknowledged since the link opened
     */
    int report(int outstanding, int hops, long totalAcknowledged, long now) {
        record(totalAcknowledged, now);
        long carried = recent.stream().mapToLong(Sample::bytes).sum() / FRAME;
        long allowed = Math.max(Math.max(1, maxFrame / hops), carried);
        return outstanding > allowed ? Math.max(outstanding, maxFrame + 1) : outstanding;
    }

    private void record(long total, long now) {
        if (total > acknowledged) {
            Sample last = recent.peekLast();
            if (last != null && now - last.at() < BETWEEN_SAMPLES) {
                recent.removeLast();
                recent.add(new Sample(last.at(), last.bytes() + total - acknowledged));
            } else {
                recent.add(new Sample(now, total - acknowledged));
            }
            acknowledged = total;
        }
        recent.removeIf(sample -> now - sample.at() > TO_DRAIN.toNanos());
    }
}
