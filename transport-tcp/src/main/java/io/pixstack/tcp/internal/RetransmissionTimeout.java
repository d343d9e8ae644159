package io.pixstack.tcp.internal;

import java.time.Duration;
import java.util.Optional;

/** RFC 6298, in nanoseconds. The least timeout is added to the round trip, since a steady one has almost no variation. */
final class RetransmissionTimeout {
    private static final long LEAST_MAXIMUM = Duration.ofSeconds(60).toNanos();
    private static final int MOST_DOUBLINGS = 16;
    private static final int LEAST_TRIES = 4;

    private final NetworkPath path;
    private boolean measured;
    private long smoothed;
    private long variation;
    private long least = Long.MAX_VALUE;
    private int doublings;

    RetransmissionTimeout(NetworkPath path) {
        this.path = path;
    }

    void add(long sample) {
        variation = measured ? (3 * variation + Math.abs(smoothed - sample)) / 4 : sample / 2;
        smoothed = measured ? (7 * smoothed + sample) / 8 : sample;
        least = Math.min(least, sample);
        measured = true;
        doublings = 0;
    }

    void backOff() {
        doublings = Math.min(MOST_DOUBLINGS, doublings + 1);
    }

    Optional<Long> smoothed() {
        return measured ? Optional.of(smoothed) : Optional.empty();
    }

    /** Returns the shortest round trip so far, or 0 before the first. */
    long least() {
        return measured ? least : 0;
    }

    long value() {
        return doubled(doublings);
    }

    /** Returns the timeout as it would be after some expiries. */
    long doubled(int times) {
        long base = measured
                ? smoothed + Math.max(path.link().minRTO(), 4 * variation)
                : path.link().firstRTO();
        if (base < maximum()) {
            return Math.min(maximum(), base << Math.min(MOST_DOUBLINGS, times));
        }
        // A round trip through a jam can be so long that the connection would time out without ever repeating.
        return Math.min(base, Math.max(maximum(), path.link().timeout() / LEAST_TRIES));
    }

    /** Returns the limit of backing off. */
    long maximum() {
        return Math.max(LEAST_MAXIMUM, 2 * path.link().minRTO());
    }
}
