package io.pixstack.keynet;

import io.pixstack.keynet.internal.Claim;
import io.pixstack.keynet.internal.RoutingFormat;
import io.pixstack.keynet.internal.RoutingPacket;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The requests that wait to be sent on one link. One whose answer has been overheard meanwhile is never sent. */
final class RequestQueue {
    private static final int CAPACITY = 128;

    private final Core core;
    private final Link<?> link;
    private final Set<RoutingPacket.Directed> waiting = new LinkedHashSet<>();

    RequestQueue(Core core, Link<?> link) {
        this.core = core;
        this.link = link;
    }

    void add(RoutingPacket.Directed request) {
        if (link.isSlow && waiting.stream().anyMatch(other -> asksTheSame(request, other) && isOpen(other))) {
            return;
        }
        if (waiting.size() < CAPACITY) {
            waiting.add(request);
        } else {
            core.drops.count(Fault.QUEUE_FULL);
        }
    }

    boolean isEmpty() {
        return waiting.isEmpty();
    }

    /** Moves what fits into a packet, and returns the room that is left. */
    int takeInto(List<RoutingPacket.Item> items, int room) {
        waiting.removeIf(request -> !isOpen(request));
        int left = room;
        for (Iterator<RoutingPacket.Directed> queue = waiting.iterator(); queue.hasNext(); ) {
            RoutingPacket.Directed next = queue.next();
            if (RoutingFormat.length(next) > left) {
                break;
            }
            left -= RoutingFormat.length(next);
            items.add(next);
            queue.remove();
        }
        return left;
    }

    private boolean isOpen(RoutingPacket.Directed request) {
        KeyNeighbor to = link.neighborhood.find(request.to());
        if (to == null || to.superseded) {
            return false;
        } else if (request instanceof RoutingPacket.SummaryRequest) {
            return !to.agrees() && !to.hasMoreToTell();
        } else if (request instanceof RoutingPacket.RepeatRequest) {
            return !to.agrees();
        } else if (request instanceof RoutingPacket.AdvertRequest wanted) {
            return to.unproven.containsKey(wanted.origin());
        } else if (request instanceof RoutingPacket.NumberRequest wanted) {
            Claim claim = core.routes.claim(wanted.origin());
            return !claim.isReachable() || claim.number() - wanted.number() < 0;
        }
        return true;
    }

    /** Returns whether two requests ask for the same thing, of whichever neighbour. One answer then serves both. */
    private static boolean asksTheSame(RoutingPacket.Directed one, RoutingPacket.Directed other) {
        if (one instanceof RoutingPacket.AdvertRequest a && other instanceof RoutingPacket.AdvertRequest b) {
            return a.origin().equals(b.origin());
        }
        return one instanceof RoutingPacket.NumberRequest a
                && other instanceof RoutingPacket.NumberRequest b
                && a.origin().equals(b.origin())
                && a.number() == b.number();
    }
}
