package io.pixstack.keynet;

import io.pixstack.keynet.internal.Claim;
import java.util.function.Predicate;

/**
 * Works out whether any neighbour on a slow link needs a route from this node. One that hears the origin, or another
 * station that has offered as good a route, does not: as in Trickle (RFC 6206), what has been said is not said again.
 */
final class Coverage {
    private final Core core;
    private final Link<?> link;

    Coverage(Core core, Link<?> link) {
        this.core = core;
        this.link = link;
    }

    boolean isRouteNeeded(KeyAddress address) {
        return isNeededBy(address, neighbor -> true);
    }

    boolean isAdvertNeeded(KeyAddress address) {
        return isNeededBy(address, neighbor -> neighbor.lacks(core.routes.claim(address)));
    }

    private boolean isNeededBy(KeyAddress address, Predicate<Neighbor> among) {
        Destination destination = core.routes.find(address);
        Destination.Route route = destination == null ? null : destination.route;
        if (route == null) {
            return false;
        }
        boolean originIsHere =
                route.gateway().link.equals(link) && route.gateway().address.equals(address);
        long timeToMeet = originIsHere ? link.contention.timeToMeet().toNanos() : 0;
        for (Neighbor neighbor : link.neighborhood.all()) {
            if (neighbor.twoWay
                    && !isMeeting(neighbor, timeToMeet)
                    && !isCovered(neighbor, route)
                    && among.test(neighbor)) {
                return true;
            }
        }
        return false;
    }

    private boolean isCovered(Neighbor neighbor, Destination.Route route) {
        Claim ours = route.claim();
        if (neighbor.address.equals(ours.address())
                || neighbor.equals(route.gateway())
                || isServedBy(neighbor, route.gateway(), ours)
                || neighbor.offersAsGoodAs(ours.across(link.distance, link.mtu, link.clearOnly))) {
            return true;
        }
        for (Neighbor other : link.neighborhood.all()) {
            if (isServedBy(neighbor, other, ours)) {
                return true;
            }
        }
        return false;
    }

    private boolean isServedBy(Neighbor neighbor, Neighbor other, Claim ours) {
        return other.link.equals(link) && neighbor.lists(other) && other.lists(neighbor) && other.offersAsGoodAs(ours);
    }

    /**
     * A station that shares neighbours with us, and is still finding more, may well find the origin for itself. Without
     * this patience, everyone on a crowded channel would introduce everyone else to a newcomer.
     */
    private boolean isMeeting(Neighbor neighbor, long timeToMeet) {
        return core.context.nanoTime() - neighbor.listGrewAt < timeToMeet
                && link.neighborhood.all().stream().anyMatch(other -> neighbor.lists(other) || other.lists(neighbor));
    }
}
