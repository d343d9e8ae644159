package io.pixstack.dsr;

import io.pixstack.api.Context;
import java.time.Duration;
import java.util.Map;

/** Turns each link's recent successes and failures into a cost: about the number of tries that a packet needs. */
final class LinkCosts<A> {
    /** The cost of a sound link. */
    static final int HOP = 16;

    private static final double TOLERATED_TRIES = 2.75;
    private static final int WORST = 16 * HOP;
    private static final double WEIGHT_OF_NEWS = 1.0 / 8;

    private record Quality(double success, long forgetAt) {}

    private final Context context;
    private final Map<Hop<A>, Quality> qualities = new RecentMap<>(() -> 1024);

    private boolean anyCostly;

    LinkCosts(Context context) {
        this.context = context;
    }

    /** Records one try, and returns whether that changed the cost. */
    boolean observe(Hop<A> hop, boolean delivered, Duration memory) {
        if (delivered && !qualities.containsKey(hop)) {
            return false;
        }
        int before = of(hop);
        double success = success(hop) * (1 - WEIGHT_OF_NEWS) + (delivered ? WEIGHT_OF_NEWS : 0);
        qualities.put(hop, new Quality(success, context.nanoTime() + memory.toNanos()));
        anyCostly |= of(hop) != HOP;
        return of(hop) != before;
    }

    /** It starts to rise only when nearly two tries in three fail, so that the odd collision does not send packets off along links that are merely untried. */
    int of(Hop<A> hop) {
        double tries = 1 / success(hop);
        return tries < TOLERATED_TRIES ? HOP : (int) Math.min(WORST, HOP * tries);
    }

    int of(A from, A to) {
        return anyCostly ? of(new Hop<>(from, to)) : HOP;
    }

    private double success(Hop<A> hop) {
        Quality quality = qualities.get(hop);
        return quality == null || quality.forgetAt() - context.nanoTime() <= 0 ? 1 : quality.success();
    }
}
