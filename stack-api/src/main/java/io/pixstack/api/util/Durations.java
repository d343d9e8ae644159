package io.pixstack.api.util;

import java.time.Duration;
import java.util.random.RandomGenerator;

/** Arithmetic that {@link Duration} lacks. */
public final class Durations {
    private Durations() {}

    public static Duration max(Duration a, Duration b) {
        return a.compareTo(b) >= 0 ? a : b;
    }

    public static Duration min(Duration a, Duration b) {
        return a.compareTo(b) <= 0 ? a : b;
    }

    public static Duration times(Duration time, double factor) {
        return Duration.ofNanos((long) (time.toNanos() * factor));
    }

    /** Returns a time drawn evenly from zero to {@code most}. */
    public static Duration upTo(Duration most, RandomGenerator random) {
        return times(most, random.nextDouble());
    }
}
