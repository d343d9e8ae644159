package io.pixstack.dsr.internal.cache;

import io.pixstack.api.Context;
import io.pixstack.api.util.RecentMap;
import java.time.Duration;
import java.util.Map;

/** Turns each link's recent successes and failures into a cost: about the number of tries that a packet needs. */
public final class LinkCosts<A> {
    /** The cost of a sound link. */
    public static final int HOP = 16;

    private static final double TOLERATED_TRIES = 2.75;
    private static final int MAX_COST = 16 * HOP;
    private static final double SMOOTHING_GAIN = 1.0 / 8;

    private record Quality(double success, long forgetAt) {}

    private final Context context;
    private final Map<DirectedLink<A>, Quality> qualities = new RecentMap<>(() -> 1024);

    private boolean anyCostly;

    public LinkCosts(Context context) {
        this.context = context;
    }

    /** Records one try, and returns whether that changed the link's cost. */
    public boolean observe(DirectedLink<A> hop, boolean delivered, Duration memory) {
        if (delivered && !qualities.containsKey(hop)) {
            return false;
        }
        int before = of(hop);
        double success = success(hop) * (1 - SMOOTHING_GAIN) + (delivered ? SMOOTHING_GAIN : 0);
        qualities.put(hop, new Quality(success, context.nanoTime() + memory.toNanos()));
        anyCostly |= of(hop) != HOP;
        return of(hop) != before;
    }

    /**
     * Returns a link's cost. It rises only when nearly two tries in three fail, so that an occasional collision does not
     * move traffic to untried links.
     */
    public int of(DirectedLink<A> hop) {
        double tries = 1 / success(hop);
        return tries < TOLERATED_TRIES ? HOP : (int) Math.min(MAX_COST, HOP * tries);
    }

    public int of(A from, A to) {
        return anyCostly ? of(new DirectedLink<>(from, to)) : HOP;
    }

    private double success(DirectedLink<A> hop) {
        Quality quality = qualities.get(hop);
        return quality == null || quality.forgetAt() - context.nanoTime() <= 0 ? 1 : quality.success();
    }
}
