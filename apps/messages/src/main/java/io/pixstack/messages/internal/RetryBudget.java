package io.pixstack.messages.internal;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.util.RateLimit;
import java.time.Duration;

/**
 * Limits the tries of all of a node's destinations together, since each may cost the mesh a flood. First tries, retries
 * and stations that have long been silent each have a budget, so that neither of the latter delays a new message.
 */
final class RetryBudget {
    private static final int FRESH_FAILURES = 1;

    /** Round trips between two retries. In an overload most retries are needless, and would prolong it. */
    private static final int RETRY_COST = 4;

    private final RateLimit first;
    private final RateLimit fresh;
    private final RateLimit stale;
    private final Counter retries;

    RetryBudget(Context context) {
        first = new RateLimit(context, Duration.ofSeconds(30), 4);
        fresh = new RateLimit(context, Duration.ofMinutes(2), 2);
        stale = new RateLimit(context, Duration.ofMinutes(30), 2);
        retries = context.counter("retries");
    }

    /** Takes a turn and returns zero, or returns how long it is until there is one. */
    Duration take(int failures, Pace pace) {
        RateLimit limit = failures == 0 ? first : failures <= FRESH_FAILURES ? fresh : stale;
        if (pace.timing().isSlow() && !limit.tryAcquire(cost(failures, pace))) {
            return limit.delay();
        }
        if (failures > 0) {
            retries.increment();
        }
        return Duration.ZERO;
    }

    private static Duration cost(int failures, Pace pace) {
        if (failures == 0) {
            return pace.roundTrip().dividedBy(2);
        }
        // On a mesh each try is several floods, so all such stations together get only the tries that one would.
        return failures > FRESH_FAILURES && pace.timing().hops() > 1
                ? pace.leastBackOff(failures)
                : pace.roundTrip().multipliedBy(RETRY_COST);
    }
}
