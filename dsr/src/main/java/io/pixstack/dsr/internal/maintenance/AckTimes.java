package io.pixstack.dsr.internal.maintenance;

import io.pixstack.api.Context;
import io.pixstack.api.internal.Durations;
import io.pixstack.api.internal.RecentMap;
import io.pixstack.api.internal.RoundTrip;
import java.time.Duration;
import java.util.Map;

/**
 * Times the acknowledgements from all neighbours together. On a shared medium that passes for a wire, they are the only
 * sign of load: the delay is in this node's own queue and in the channel, so it is much the same towards each neighbour.
 */
final class AckTimes<A> {
    private static final int CAPACITY = 256;

    private final Context context;
    private final Map<Integer, Long> askedAt = new RecentMap<>(() -> CAPACITY);
    private final Map<A, Duration> latest = new RecentMap<>(() -> CAPACITY);
    private final RoundTrip roundTrip = new RoundTrip();

    AckTimes(Context context) {
        this.context = context;
    }

    void asked(int identification) {
        askedAt.put(identification, context.nanoTime());
    }

    /** Takes an answer. One that comes after its link was given up counts too, since it shows that the wait was too short. */
    void answered(A neighbor, int identification) {
        Long since = askedAt.remove(identification);
        if (since != null) {
            roundTrip.add(context.nanoTime() - since);
            latest.put(neighbor, Duration.ofNanos(context.nanoTime() - since));
        }
    }

    /** Returns how long to wait for a neighbour, which may be far slower than the rest. */
    Duration timeout(A neighbor, Duration least) {
        return Durations.max(
                roundTrip.timeout(least),
                latest.getOrDefault(neighbor, Duration.ZERO).multipliedBy(2));
    }

    /** Returns how much the times vary. Distance makes them long, but only queues make them uneven. */
    Duration variation() {
        return roundTrip.variation();
    }
}
