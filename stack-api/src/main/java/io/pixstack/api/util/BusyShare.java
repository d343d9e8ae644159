package io.pixstack.api.util;

import java.time.Duration;

/** The share of recent time that something took. The past fades exponentially. Times are in nanoseconds. */
public final class BusyShare {
    private final double memory;
    private double share;
    private long updatedAt;

    public BusyShare(Duration memory, long now) {
        this.memory = (double) memory.toNanos();
        updatedAt = now;
    }

    /** Counts a busy time that has just ended. */
    public void add(long busy, long now) {
        share = Math.min(1, at(now) - StrictMath.expm1(-busy / memory));
        updatedAt = now;
    }

    public double at(long now) {
        return share * StrictMath.exp((updatedAt - now) / memory);
    }
}
