package io.pixstack.keynet;

import io.pixstack.keynet.internal.Claim;
import io.pixstack.keynet.internal.RoutingFormat;
import io.pixstack.keynet.internal.RoutingPacket;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The route updates of one link: those that have been sent, and those that wait. On a slow link a route is withheld
 * until a neighbour needs it. Once sent, a route is kept up to date.
 */
final class RouteUpdates {
    /** How much to send of a destination. Each form includes the one before. */
    enum Form {
        ROUTE,
        /** With its advertisement, unless the link is slow and no neighbour needs that. */
        ADVERT_IF_NEEDED,
        /** With its advertisement, which a neighbour has asked for. */
        ADVERT
    }

    /**
     * The last update for a destination, and the counter of the packet that carried it.
     *
     * @param fingerprint its term in the digest, which is 0 after a retraction
     */
    private record Told(int number, int fingerprint, int counter, Form form) {}

    private final Core core;
    private final Link<?> link;
    private final Coverage coverage;
    private final Map<KeyAddress, Told> told = new LinkedHashMap<>();

    /** Only addresses wait here, so each update is current when its turn comes. */
    private final Map<KeyAddress, Form> waiting = new LinkedHashMap<>();

    private int digest;

    RouteUpdates(Core core, Link<?> link) {
        this.core = core;
        this.link = link;
        coverage = new Coverage(core, link);
    }

    /** Queues an update, and returns false if the destination is withheld. */
    boolean add(KeyAddress address, Form form) {
        if (!isToBeTold(address, form)) {
            return false;
        }
        waiting.merge(address, form, (one, other) -> one.compareTo(other) >= 0 ? one : other);
        return true;
    }

    /**
     * Queues every route for a neighbour. On a slow link the neighbour's offers do not show all the advertisements that
     * it has, so fewer are sent. One that has missed something must ask for those of other nodes, and a new one has had
     * this node's with its introduction.
     */
    void addAll(KeyNeighbor neighbor, boolean missed) {
        add(
                core.identity.address,
                formFor(neighbor, core.identity.address, !link.isSlow || missed || neighbor.introductions == 0));
        for (Destination destination : core.routes.all()) {
            if (destination.route != null || !destination.isExpired()) {
                add(destination.address, formFor(neighbor, destination.address, !link.isSlow || !missed));
            }
        }
    }

    /** Queues the updates that some lost packets held, except those that have been sent again since. */
    void addAgain(KeyNeighbor neighbor, RoutingPacket.RepeatRequest missed) {
        // A neighbour that hears several others has probably had the advertisements from them, and can ask if not.
        boolean hasOtherSources = neighbor.heardTags.size() > 2;
        told.forEach((address, last) -> {
            if (missed.covers(last.counter())) {
                add(address, hasOtherSources && !address.equals(core.identity.address) ? Form.ROUTE : last.form());
            }
        });
    }

    boolean isWithheld(KeyAddress address) {
        return link.isSlow && !told.containsKey(address) && !waiting.containsKey(address);
    }

    boolean isEmpty() {
        return waiting.isEmpty();
    }

    /** Returns the digest of the routes sent so far, for a hello. */
    int digest() {
        return isEmpty() ? digest : RoutingPacket.Hello.MORE_TO_COME;
    }

    void forget(KeyAddress address) {
        waiting.remove(address);
        Told old = told.remove(address);
        digest -= old == null ? 0 : old.fingerprint();
    }

    /** Moves what fits into a packet, and returns the room that is left. */
    int takeInto(List<RoutingPacket.Item> items, int room, int counter) {
        waiting.entrySet().removeIf(entry -> link.isSlow && !isToBeTold(entry.getKey(), entry.getValue()));
        int left = room;
        for (Iterator<Map.Entry<KeyAddress, Form>> queue = waiting.entrySet().iterator(); queue.hasNext(); ) {
            Map.Entry<KeyAddress, Form> next = queue.next();
            RoutingPacket.Update update = core.routes.itemFor(next.getKey(), isWhole(next.getKey(), next.getValue()));
            if (RoutingFormat.length(update) <= left) {
                left -= RoutingFormat.length(update);
                items.add(update);
                record(update, counter);
                queue.remove();
            } else if (!link.isSlow) {
                break;
            }
        }
        return left;
    }

    private Form formFor(KeyNeighbor neighbor, KeyAddress address, boolean mayBeWhole) {
        return mayBeWhole && neighbor.lacks(core.routes.claim(address)) ? Form.ADVERT_IF_NEEDED : Form.ROUTE;
    }

    private boolean isToBeTold(KeyAddress address, Form form) {
        return !link.isSlow
                || form == Form.ADVERT
                || told.containsKey(address)
                || address.equals(core.identity.address)
                || coverage.isRouteNeeded(address);
    }

    private boolean isWhole(KeyAddress address, Form form) {
        if (!link.isSlow || form == Form.ADVERT || address.equals(core.identity.address)) {
            return form != Form.ROUTE;
        }
        Told old = told.get(address);
        boolean newHere =
                old == null || old.number() != core.routes.claim(address).number();
        return (newHere || form == Form.ADVERT_IF_NEEDED) && coverage.isAdvertNeeded(address);
    }

    private void record(RoutingPacket.Update update, int counter) {
        Claim claim = update.claim();
        Told old = told.get(claim.address());
        Told now = claim.isReachable()
                ? new Told(
                        claim.number(),
                        claim.fingerprint(),
                        counter,
                        update.advert() == null ? Form.ROUTE : Form.ADVERT_IF_NEEDED)
                : new Told(old == null ? 0 : old.number(), 0, counter, Form.ROUTE);
        Destination destination = core.routes.find(claim.address());
        if (destination != null && claim.isReachable()) {
            destination.told(claim);
        }
        told.put(claim.address(), now);
        digest += now.fingerprint() - (old == null ? 0 : old.fingerprint());
    }
}
