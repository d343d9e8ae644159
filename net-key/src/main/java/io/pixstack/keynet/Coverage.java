package io.pixstack.keynet;

import io.pixstack.keynet.internal.Claim;
import java.util.function.Predicate;

/**
 * Works out whether any neighbour on a slow link needs a route from this node. A neighbour does not if it hears the
 * origin, or another station that has offered as good a route. As in Trickle (RFC 6206), redundant updates are
 * suppressed.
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

    private boolean isNeededBy(KeyAddress address, Predicate<KeyNeighbor> among) {
        Destination destination = core.routes.find(address);
        Destination.Route route = destination == null ? null : destination.route;
        if (route == null) {
            return false;
        }
        boolean originIsHere =
                route.gateway().link.equals(link) && route.gateway().address.equals(address);
        long discoveryTime = originIsHere ? link.contention.discoveryTime().toNanos() : 0;
        for (KeyNeighbor neighbor : link.neighborhood.all()) {
            if (neighbor.twoWay
                    && !isDiscovering(neighbor, discoveryTime)
                    && !isCovered(neighbor, route)
                    && among.test(neighbor)) {
                return true;
            }
        }
        return false;
    }

    private boolean isCovered(KeyNeighbor neighbor, Destination.Route route) {
        Claim ours = route.claim();
        if (neighbor.address.equals(ours.address())
                || neighbor.equals(route.gateway())
                || isServedBy(neighbor, route.gateway(), ours)
                || neighbor.offersAsGoodAs(ours.across(link.distance, link.mtu, link.clearOnly))) {
            return true;
        }
        for (KeyNeighbor other : link.neighborhood.all()) {
            if (isServedBy(neighbor, other, ours)) {
                return true;
            }
        }
        return false;
    }

    private boolean isServedBy(KeyNeighbor neighbor, KeyNeighbor other, Claim ours) {
        return other.link.equals(link) && neighbor.lists(other) && other.lists(neighbor) && other.offersAsGoodAs(ours);
    }

    /**
     * Returns whether a neighbour is still discovering the stations around us, and so may soon hear the origin itself.
     * Without this wait, every station on a crowded channel would send a newcomer the routes to all the others.
     */
    private boolean isDiscovering(KeyNeighbor neighbor, long discoveryTime) {
        return core.context.nanoTime() - neighbor.heardTagsGrewAt < discoveryTime
                && link.neighborhood.all().stream().anyMatch(other -> neighbor.lists(other) || other.lists(neighbor));
    }
}
