package io.pixstack.ax25;

import java.time.Duration;

/** The share of recent time in which other stations were heard. */
final class ChannelLoad {
    private static final double MEMORY_NANOS = Duration.ofSeconds(30).toNanos();

    private double share;
    private long updatedAt;

    ChannelLoad(long now) {
        updatedAt = now;
    }

    void heard(long busyNanos, long now) {
        share = Math.min(1, shareAt(now) + busyNanos / MEMORY_NANOS);
        updatedAt = now;
    }

    double shareAt(long now) {
        return share * StrictMath.exp((updatedAt - now) / MEMORY_NANOS);
    }
}
