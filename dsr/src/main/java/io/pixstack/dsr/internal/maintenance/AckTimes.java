package io.pixstack.dsr.internal.maintenance;

import io.pixstack.api.Context;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.RecentMap;
import io.pixstack.api.util.RoundTrip;
import java.time.Duration;
import java.util.Map;

/**
 * Times acknowledgements. A neighbour's quickest is its distance, and the rest is queueing. On a shared medium that passes
 * for a wire, queueing is the only sign of load. It is much the same towards each neighbour, so they share one estimate.
 */
final class AckTimes<A> {
    private static final int CAPACITY = 256;

    private static final Duration CONGESTED_VARIATION = Duration.ofMillis(10);

    private final Context context;
    private final Map<Integer, Long> askedAt = new RecentMap<>(() -> CAPACITY);
    private final Map<A, Duration> quickest = new RecentMap<>(() -> CAPACITY);
    private final RoundTrip queueing = new RoundTrip();

    AckTimes(Context context) {
        this.context = context;
    }

    void asked(int identification) {
        askedAt.put(identification, context.nanoTime());
    }

    /** Takes an answer. One that comes after its link was given up counts too, since it shows that the wait was too short. */
    void answered(A neighbor, int identification) {
        Long since = askedAt.remove(identification);
        if (since == null) {
            return;
        }
        Duration took = Duration.ofNanos(context.nanoTime() - since);
        Duration before = quickest.get(neighbor);
        if (before != null) {
            queueing.add(took.minus(before).abs().toNanos());
        }
        quickest.merge(neighbor, took, Durations::min);
    }

    Duration distance(A neighbor) {
        return quickest.getOrDefault(neighbor, Duration.ZERO);
    }

    Duration timeout(A neighbor, Duration least) {
        return distance(neighbor).plus(queueing.timeout(least));
    }

    /** Returns whether queues, more than distance, make a neighbour slow. */
    boolean isCongested(A neighbor) {
        return variation()
                        .compareTo(Durations.max(
                                CONGESTED_VARIATION, distance(neighbor).dividedBy(4)))
                > 0;
    }

    Duration variation() {
        return queueing.variation();
    }
}
