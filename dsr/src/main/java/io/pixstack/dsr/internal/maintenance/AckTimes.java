package io.pixstack.dsr.internal.maintenance;

import io.pixstack.api.Context;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.RecentMap;
import io.pixstack.api.util.RoundTrip;
import java.time.Duration;
import java.util.Map;

/**
 * Measures how long acknowledgements take. A neighbour's quickest answer is taken as its base round trip, and any more
 * as queueing.
 *
 * <p>On a shared medium that reports itself as a wire, queueing is the only sign of load. Queueing is much the same
 * towards each neighbour, so all share one estimate of it.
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

    /** Records an acknowledgement, even a late one: that shows that the timeout was too short. */
    void answered(A neighbor, int identification) {
        Long since = askedAt.remove(identification);
        if (since == null) {
            return;
        }
        Duration took = Duration.ofNanos(context.nanoTime() - since);
        Duration before = quickest.get(neighbor);
        if (before != null) {
            queueing.add(took.minus(before).abs());
        }
        quickest.merge(neighbor, took, Durations::min);
    }

    Duration baseRoundTrip(A neighbor) {
        return quickest.getOrDefault(neighbor, Duration.ZERO);
    }

    Duration timeout(A neighbor, Duration least) {
        return baseRoundTrip(neighbor).plus(queueing.timeout(least));
    }

    /** Returns whether queueing is a large part of a neighbour's round trip. */
    boolean isCongested(A neighbor) {
        return variation().compareTo(CONGESTED_VARIATION) > 0
                && variation().toNanos() > baseRoundTrip(neighbor).toNanos() / 4;
    }

    Duration variation() {
        return queueing.variation();
    }
}
