package io.pixstack.api.util;

import io.pixstack.api.Context;
import java.time.Duration;

/** A token bucket: allows a burst, and after it one event in each interval. */
public final class RateLimit {
    private final Context context;
    private final long intervalNanos;
    private final long burstNanos;
    /** When the bucket will be full again. */
    private long fullAt;

    /** Starts with a full bucket, which holds {@code burst} tokens. */
    public RateLimit(Context context, Duration interval, int burst) {
        this.context = context;
        this.intervalNanos = interval.toNanos();
        this.burstNanos = intervalNanos * (burst - 1);
        this.fullAt = context.nanoTime();
    }

    /** Takes a token, if there is one. */
    public boolean tryAcquire() {
        return tryAcquire(intervalNanos);
    }

    /** Takes a token, if there is one, that takes {@code cost} to come back instead of the usual interval. */
    public boolean tryAcquire(Duration cost) {
        return tryAcquire(cost.toNanos());
    }

    private boolean tryAcquire(long cost) {
        long now = context.nanoTime();
        long debt = Math.max(0, fullAt - now);
        if (debt > burstNanos) {
            return false;
        }
        fullAt = now + debt + cost;
        return true;
    }

    /** Returns how long it is until there is a token. */
    public Duration delay() {
        return Duration.ofNanos(Math.max(0, fullAt - context.nanoTime() - burstNanos));
    }
}
