package io.pixstack.api.util;

import java.time.Duration;

/** Estimates how long a neighbour takes to answer, as TCP does (RFC 6298). */
public final class RoundTrip {
    /** Before the first answer: a link that looks like a fast wire may be a tunnel across the world. */
    private static final Duration FIRST_TIMEOUT = Duration.ofMillis(300);

    private boolean measured;
    private long smoothed;
    private long variation;
    private int doublings;

    /** Takes a measured round trip. Leave out that of a repeated packet, whose answer may be to either copy. */
    public void add(Duration measurement) {
        long nanos = measurement.toNanos();
        variation = measured ? (3 * variation + Math.abs(smoothed - nanos)) / 4 : nanos / 2;
        smoothed = measured ? (7 * smoothed + nanos) / 8 : nanos;
        measured = true;
        doublings = 0;
    }

    /**
     * Doubles the timeout, at most four times, until the next measurement. Otherwise a timeout that is too short would prevent every
     * measurement.
     */
    public void backOff() {
        doublings = Math.min(doublings + 1, 4);
    }

    /** Returns the smoothed deviation of the round trips, or zero before the first. */
    public Duration variation() {
        return Duration.ofNanos(variation);
    }

    /** Returns how long to wait for an answer: the estimate or {@code least}, whichever is longer, doubled for each back-off. */
    public Duration timeout(Duration least) {
        return Durations.max(least, measured ? Duration.ofNanos(smoothed + 4 * variation) : FIRST_TIMEOUT)
                .multipliedBy(1L << doublings);
    }
}
