package io.pixstack.dsr.internal.routing;

import io.pixstack.api.Context;
import io.pixstack.api.util.BusyShare;
import io.pixstack.dsr.internal.LocalNode;
import java.time.Duration;

/**
 * Says how much floods and repairs should slow down. It counts the Route Requests around this node, whoever sends them,
 * so all who hear the same floods slow down together, and floods stay near their budget however many nodes are asking.
 */
final class Congestion {
    /** The share of the channel that requests may take. */
    private static final double FLOOD_BUDGET = 0.08;

    /** The load is averaged over the airtime of this many requests, so that one flood does not use up the budget. */
    private static final int MEMORY = 200;

    /** A channel that is busier than this counts as congested, whatever the traffic is. */
    private static final double CONGESTED_LOAD = 0.5;

    private static final double MAX_SLOWDOWN = 16;

    private final LocalNode<?> node;
    private final Context context;
    private final long requestNanos;
    private final BusyShare requests;

    Congestion(LocalNode<?> node) {
        this.node = node;
        this.context = node.context();
        Duration request = node.settings().smallHopTime();
        requestNanos = request.toNanos();
        requests = new BusyShare(request.multipliedBy(MEMORY), context.nanoTime());
    }

    /** Counts a request that was heard or sent. */
    void addRequest() {
        requests.add(requestNanos, context.nanoTime());
    }

    /** Returns a factor for waits: 1 while the channel has room. */
    double slowdown() {
        double excess = Math.max(
                requests.at(context.nanoTime()) / FLOOD_BUDGET,
                node.callbacks().channelLoad().busy() / CONGESTED_LOAD);
        return Math.max(1, Math.min(MAX_SLOWDOWN, excess * excess));
    }

    boolean isCongested() {
        return slowdown() > 1;
    }
}
