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
    private static final int FRESH_FAILURES = 2;
    private static final int STALE_COST = 16;

    private final RateLimit fresh;
    private final RateLimit stale;
    private final Counter retries;

    RetryBudget(Context context) {
        fresh = new RateLimit(context, Duration.ofSeconds(30), 4);
        stale = new RateLimit(context, Duration.ofMinutes(10), 2);
        retries = context.counter("retries");
    }

    /** Takes a turn and returns zero, or returns how long it is until there is one. */
    Duration take(int failures, Pace pace) {
        RateLimit limit = failures <= FRESH_FAILURES ? fresh : stale;
        Duration cost = failures == 0
                ? pace.roundTrip().dividedBy(2)
                : pace.roundTrip().multipliedBy(failures <= FRESH_FAILURES ? 1 : STALE_COST);
        if (pace.timing().isSlow() && !limit.tryAcquire(cost)) {
            return limit.delay();
        }
        if (failures > 0) {
            retries.increment();
        }
        return Duration.ZERO;
    }
}
