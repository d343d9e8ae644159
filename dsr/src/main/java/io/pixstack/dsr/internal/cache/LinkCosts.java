package io.pixstack.dsr.internal.cache;

import io.pixstack.api.Context;
import io.pixstack.api.util.RecentMap;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns each link's recent successes and failures into a cost: about the number of tries that a packet needs. */
public final class LinkCosts<A> {
    /** The cost of a sound link. */
    public static final int HOP = 16;

    private static final double TOLERATED_TRIES = 2.75;
    private static final int MAX_LINKS = 1024;
    private static final int MAX_COST = 16 * HOP;
    private static final double SMOOTHING_GAIN = 1.0 / 8;

    private record Quality(double success, long forgetAt) {}

    private final Context context;
    private final Map<DirectedLink<A>, Quality> qualities = new RecentMap<>(() -> MAX_LINKS);

    /** The few of those whose cost has risen. Each new link is looked up here. */
    private final Map<DirectedLink<A>, Quality> costly = new RecentMap<>(() -> MAX_LINKS);

    public LinkCosts(Context context) {
        this.context = context;
    }

    public LinkCosts<A> copy() {
        LinkCosts<A> copy = new LinkCosts<>(context);
        copy.qualities.putAll(qualities);
        copy.costly.putAll(costly);
        return copy;
    }

    /** Records one try, and returns whether that changed the link's cost. */
    public boolean observe(DirectedLink<A> hop, boolean delivered, Duration memory) {
        Quality known = qualities.get(hop);
        if (delivered && known == null) {
            return false;
        }
        double success = success(known) * (1 - SMOOTHING_GAIN) + (delivered ? SMOOTHING_GAIN : 0);
        Quality latest = new Quality(success, context.nanoTime() + memory.toNanos());
        qualities.put(hop, latest);
        if (cost(latest) != HOP) {
            costly.put(hop, latest);
        } else {
            costly.remove(hop);
        }
        return cost(latest) != cost(known);
    }

    public int of(A from, A to) {
        return costly.isEmpty() ? HOP : cost(costly.get(new DirectedLink<>(from, to)));
    }

    /**
     * A link's cost rises only when nearly two tries in three fail, so that an occasional collision does not move traffic to
     * untried links.
     */
    private int cost(@Nullable Quality quality) {
        double tries = 1 / success(quality);
        return tries < TOLERATED_TRIES ? HOP : (int) Math.min(MAX_COST, HOP * tries);
    }

    private double success(@Nullable Quality quality) {
        return quality == null || quality.forgetAt() - context.nanoTime() <= 0 ? 1 : quality.success();
    }
}
