package io.pixstack.tncserver;

import io.pixstack.api.LinkTiming;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * How many frames Pat may have outstanding on one link. Pat writes while {@code Y} is at most the port's maxframe, and
 * fails its session if a flush then takes over 60 s.
 *
 * <p>A link starts with what its path should carry in a third of that time, and is allowed more when it has lately
 * carried more. So loss and a busy channel slow Pat down and do not fail it. Maxframe is only the ceiling.
 */
final class FlushBudget {
    static final int FRAME = 256;

    private static final Duration TO_DRAIN = Duration.ofSeconds(20);
    private static final Duration LONGEST_DRAIN = Duration.ofSeconds(30);
    private static final long BETWEEN_SAMPLES = Duration.ofSeconds(1).toNanos();
    private static final int BASIC_WINDOW = 7;
    private static final int MOST_UNPROVEN = 2 * BASIC_WINDOW;
    private static final int LEAST_MAXFRAME = 2;
    private static final int MOST_MAXFRAME = 63;

    private record Sample(long at, long bytes) {}

    private final int maxFrame;
    private final long expected;

    /** The bytes that were acknowledged lately, the oldest first. */
    private final Deque<Sample> recent = new ArrayDeque<>();

    private long acknowledged;

    FlushBudget(LinkTiming timing) {
        maxFrame = maxFrame(timing);
        expected = framesIn(TO_DRAIN, timing);
    }

    /** Returns the ceiling, which at 1200 bit/s is two windows. */
    static int maxFrame(LinkTiming timing) {
        return (int) Math.max(LEAST_MAXFRAME, Math.min(MOST_MAXFRAME, framesIn(LONGEST_DRAIN, timing)));
    }

    /**
     * Returns what to answer to {@code Y}: the true count, or more than maxframe if the client should wait.
     *
     * @param lossy whether the link has had to repeat frames, so that its pace is uneven
     * @param totalAcknowledged the bytes that the peer has acknowledged since the link opened
     */
    int report(int outstanding, int hops, boolean lossy, long totalAcknowledged, long now) {
        record(totalAcknowledged, now);
        long carried = recent.stream().mapToLong(Sample::bytes).sum() / FRAME / (lossy ? 2 : 1);
        long allowed = Math.max(carried, Math.max(1, Math.min(expected / hops, MOST_UNPROVEN)));
        return outstanding > allowed ? Math.max(outstanding, maxFrame + 1) : outstanding;
    }

    /** Returns how many full frames one clean hop carries in a time. */
    private static long framesIn(Duration time, LinkTiming timing) {
        LinkTiming hop = timing.withHops(1);
        Duration frame = hop.airtime(FRAME).minus(hop.keying());
        Duration window = frame.multipliedBy(BASIC_WINDOW).plus(hop.transit(0).multipliedBy(2));
        return BASIC_WINDOW * time.toNanos() / Math.max(1, window.toNanos());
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
