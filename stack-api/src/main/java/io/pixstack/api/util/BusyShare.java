package io.pixstack.api.util;

import java.time.Duration;

/** The share of recent time that something took. The past fades exponentially. Each {@code now} is a reading of {@code Context.nanoTime}. */
public final class BusyShare {
    private final double memory;
    private double share;
    private long updatedAt;

    /** Starts at 0. What is {@code memory} old counts for 1/e as much as the present. */
    public BusyShare(Duration memory, long now) {
        this.memory = (double) memory.toNanos();
        updatedAt = now;
    }

    /** Counts a busy time, in nanoseconds, that has just ended. */
    public void add(long busy, long now) {
        share = Math.min(1, at(now) - StrictMath.expm1(-busy / memory));
        updatedAt = now;
    }

    /** Returns the share, from 0 to 1. */
    public double at(long now) {
        return share * StrictMath.exp((updatedAt - now) / memory);
    }
}
