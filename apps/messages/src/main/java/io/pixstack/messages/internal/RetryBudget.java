package io.pixstack.messages.internal;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.util.RateLimit;
import java.time.Duration;

/**
 * Limits the tries of all of a node's destinations together, since each may cost the mesh a flood. Stations that have
 * long been silent have a small budget of their own, so that they delay no others.
 */
final class RetryBudget {
    private static final int FRESH_FAILURES = 1;

    /** Where a try is one frame, this many round trips between two leave nearly all of the channel to others. */
    private static final int STALE_COST = 4;

    private final RateLimit fresh;
    private final RateLimit stale;
    private final Counter retries;

    RetryBudget(Context context) {
        fresh = new RateLimit(context, Duration.ofSeconds(30), 4);
        stale = new RateLimit(context, Duration.ofMinutes(30), 2);
        retries = context.counter("retries");
    }

    /** Takes a turn and returns zero, or returns how long it is until there is one. */
    Duration take(int failures, Pace pace) {
        RateLimit limit = failures <= FRESH_FAILURES ? fresh : stale;
        if (pace.timing().isSlow() && !limit.tryAcquire(cost(failures, pace))) {
            return limit.delay();
        }
        if (failures > 0) {
            retries.increment();
        }
        return Duration.ZERO;
    }

    private static Duration cost(int failures, Pace pace) {
        if (failures <= FRESH_FAILURES) {
            return pace.roundTrip().dividedBy(failures == 0 ? 2 : 1);
        }
        // On a mesh each try is several floods, so all such stations together get only the tries that one would.
        return pace.timing().hops() > 1
                ? pace.leastBackOff(failures)
                : pace.roundTrip().multipliedBy(STALE_COST);
    }
}
