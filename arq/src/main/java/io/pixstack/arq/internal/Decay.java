package io.pixstack.arq.internal;

/** Exponential decay, with the same result on every machine. */
public final class Decay {
    private Decay() {}

    /** Returns the share of something that is left after a time. Both times have the same unit. */
    public static double remainingShare(long elapsed, long halfLife) {
        return StrictMath.pow(0.5, (double) elapsed / halfLife);
    }
}
