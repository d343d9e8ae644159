package io.pixstack.keynet;

import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.StackInterface;
import io.pixstack.api.util.BusyShare;
import io.pixstack.keynet.internal.RoutingFormat;
import java.time.Duration;

/** Warns, once for each, of the problems on a slow link that longer timers cannot cure. */
final class UpkeepWarnings {
    private static final double MAX_SHARE = 0.2;

    /** The load is averaged over this time, which is longer than a large network takes to start. */
    private static final Duration MEMORY = Duration.ofHours(2);

    private static final int USUAL_NEIGHBORS = 10;

    private final Context context;
    private final Link<?> link;
    private final BusyShare share;
    private boolean warnedOfAirtime;
    private boolean warnedOfNeighbors;

    UpkeepWarnings(Context context, Link<?> link) {
        this.context = context;
        this.link = link;
        share = new BusyShare(MEMORY, context.nanoTime());
    }

    /** Warns if a hello cannot list the usual number of stations, which would then keep displacing each other. */
    static void check(Context context, StackInterface via) {
        int mtu = Controls.frameMtu(via.link()).orElse(Integer.MAX_VALUE);
        if (Link.isSlow(LinkTiming.of(via.link())) && RoutingFormat.maxHeard(mtu) < USUAL_NEIGHBORS) {
            context.warn(
                    "a frame on {} has room for only {} keynet neighbours; raise its 'mtu' by 2 for each further"
                            + " station in range",
                    via.name(),
                    RoutingFormat.maxHeard(mtu));
        }
    }

    /** Counts a routing packet that was sent or heard. */
    void count(int length) {
        if (link.isSlow && !warnedOfAirtime) {
            share.add(link.timing.airtime(length).toNanos(), context.nanoTime());
            warnedOfAirtime = share.at(context.nanoTime()) > MAX_SHARE;
            if (warnedOfAirtime) {
                context.warn("keynet's upkeep has taken over a fifth of this channel for hours; upgrade the stations"
                        + " that run an older PixStack, move some to another frequency, or raise the air rate");
            }
        }
    }

    void neighborsOverflowed(int capacity) {
        if (link.isSlow && !warnedOfNeighbors) {
            warnedOfNeighbors = true;
            context.warn(
                    "more keynet stations are in range than the {} that a hello can list; "
                            + (capacity < Neighborhood.CAPACITY ? "raise 'mtu' by 2 for each further one, or " : "")
                            + "move some to another frequency",
                    capacity);
        }
    }
}
