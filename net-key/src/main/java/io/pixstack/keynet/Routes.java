package io.pixstack.keynet;

import io.pixstack.api.Context;
import io.pixstack.api.util.Durations;
import io.pixstack.keynet.internal.Advert;
import io.pixstack.keynet.internal.Claim;
import io.pixstack.keynet.internal.RoutingPacket;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The destinations, the neighbours' offers, and the choice among them. */
final class Routes {
    private static final int OFFERS_FOR_EACH_ROUTE = 16;

    /**
     * How long an unreachable destination is kept. Forgetting what we once claimed, before the retraction has surely
     * been heard, could let a loop form.
     */
    private static final Duration MIN_RETENTION = Duration.ofMinutes(10);

    final Intervals intervals = new Intervals();

    private final Core core;
    private final Context context;
    private final int capacity;
    private final NumberRequests requests;
    private final Map<KeyAddress, Destination> destinations = new LinkedHashMap<>();

    /** The destinations that have no route, and since when, oldest first. */
    private final Map<Destination, Long> lost = new LinkedHashMap<>();

    private int offerCount;

    Routes(Core core) {
        this.core = core;
        this.context = core.context;
        capacity = core.options.get(KeynetProtocol.MAX_ROUTES);
        requests = new NumberRequests(core);
    }

    NumberRequests requests() {
        return requests;
    }

    Collection<Destination> all() {
        return destinations.values();
    }

    @Nullable
    Destination find(KeyAddress address) {
        return destinations.get(address);
    }

    /** Returns this node's claim for an address, which is a retraction if it has no route there. */
    Claim claim(KeyAddress address) {
        Destination destination = find(address);
        if (destination != null && destination.route != null) {
            return destination.route.claim();
        }
        return address.equals(core.identity.address) ? core.own.claim() : Claim.retraction(address);
    }

    Optional<KeyRoute> describe(KeyAddress address) {
        Claim claim = claim(address);
        Destination destination = find(address);
        if (destination == null || destination.route == null) {
            return claim.isReachable()
                    ? Optional.of(new KeyRoute(
                            address, Optional.empty(), address, 0, claim.mtu(), false, core.own.expiresIn()))
                    : Optional.empty();
        }
        KeyNeighbor gateway = destination.route.gateway();
        return Optional.of(new KeyRoute(
                address,
                Optional.of(gateway.link.via),
                gateway.address,
                claim.distance(),
                claim.mtu(),
                claim.clearOnly(),
                Duration.ofNanos(destination.expiresAt - context.nanoTime())));
    }

    RoutingPacket.Update itemFor(KeyAddress address, boolean whole) {
        Destination destination = find(address);
        Advert advert =
                destination == null ? core.own.advert() : destination.route == null ? null : destination.route.advert();
        Claim claim = claim(address);
        return new RoutingPacket.Update(claim, whole && claim.isReachable() ? advert : null);
    }

    /** A destination that has a route is never given up for a new one. */
    boolean hasRoom() {
        return destinations.size() < capacity
                || lost.values().stream()
                        .limit(1)
                        .anyMatch(since ->
                                context.nanoTime() - since >= retention().toNanos());
    }

    /** Stores a verified advertisement that is its origin's newest. The caller must check {@link #hasRoom} first. */
    Destination learn(Advert advert) {
        Destination destination = find(advert.address());
        if (destination == null) {
            if (destinations.size() >= capacity) {
                evict(lost.keySet().iterator().next());
            }
            destination = new Destination(advert, context, this::expire, requests::starved);
            destinations.put(destination.address, destination);
            lost.put(destination, context.nanoTime());
        }
        Duration lifetime = Durations.min(
                Intervals.LONGEST_LIFETIME, Duration.ofSeconds(Integer.toUnsignedLong(advert.lifetimeSeconds())));
        destination.newest = advert;
        destination.expiresAt = context.nanoTime() + lifetime.toNanos();
        destination.expiry.start(lifetime);
        return destination;
    }

    /** Records a neighbour's offer, or its withdrawal if {@code offer} is null, and chooses the route again. */
    void setOffer(KeyNeighbor from, KeyAddress address, KeyNeighbor.@Nullable Offer offer) {
        if (offer != null && offerCount >= OFFERS_FOR_EACH_ROUTE * capacity && !from.offers.containsKey(address)) {
            core.drops.count(Fault.TABLE_FULL);
            return;
        }
        store(from, address, offer);
        review(address);
        from.link.announcer.reconsider(address);
    }

    void reviewOffersOf(KeyNeighbor neighbor) {
        neighbor.offers.keySet().forEach(this::review);
    }

    void forgetOffersOf(KeyNeighbor neighbor) {
        neighbor.unproven.clear();
        List.copyOf(neighbor.offers.keySet()).forEach(address -> setOffer(neighbor, address, null));
    }

    void tell(KeyAddress address, boolean whole, boolean urgent) {
        RouteUpdates.Form form = whole ? RouteUpdates.Form.ADVERT_IF_NEEDED : RouteUpdates.Form.ROUTE;
        for (Link<?> link : core.links.all()) {
            if (urgent) {
                link.announcer.announce(address, form);
            } else {
                link.announcer.renew(address, form);
            }
        }
    }

    void close() {
        all().forEach(Destination::close);
    }

    private Duration retention() {
        return core.links.all().stream()
                .map(link -> intervals.hello(link).multipliedBy(2L * Intervals.HELLOS_IN_A_HOLD))
                .reduce(MIN_RETENTION, Durations::max);
    }

    private void store(KeyNeighbor from, KeyAddress address, KeyNeighbor.@Nullable Offer offer) {
        from.unproven.remove(address);
        KeyNeighbor.Offer old = offer == null ? from.offers.remove(address) : from.offers.put(address, offer);
        offerCount += (offer == null ? 0 : 1) - (old == null ? 0 : 1);
        from.digest += (offer == null ? 0 : offer.claim().fingerprint())
                - (old == null ? 0 : old.claim().fingerprint());
    }

    private void review(KeyAddress address) {
        Destination destination = find(address);
        if (destination == null) {
            return;
        }
        Destination.Route old = destination.route;
        Destination.Route chosen = null;
        for (KeyNeighbor neighbor : core.links.neighbors()) {
            KeyNeighbor.Offer offer = neighbor.twoWay ? neighbor.offers.get(address) : null;
            if (offer == null || offer.advert() == null || !destination.isFeasible(offer.claim())) {
                continue;
            }
            Claim claim = offer.claim().across(neighbor.link.distance, neighbor.link.mtu, neighbor.link.clearOnly);
            int order = chosen == null ? -1 : Claim.PREFERENCE.compare(claim, chosen.claim());
            if (claim.isReachable()
                    && (order < 0 || (order == 0 && old != null && old.gateway().equals(neighbor)))) {
                chosen = new Destination.Route(neighbor, offer.advert(), claim);
            }
        }
        if (!Objects.equals(old, chosen)) {
            change(destination, old, chosen);
        }
        requests.review(destination);
    }

    private void change(Destination destination, Destination.@Nullable Route old, Destination.@Nullable Route chosen) {
        destination.route = chosen;
        if (old != null) {
            intervals.count(old.advert(), -1);
        }
        if (chosen == null) {
            lost.put(destination, context.nanoTime());
            tell(destination.address, false, true);
            return;
        }
        Claim claim = chosen.claim();
        boolean newNumber = destination.best == null || claim.number() != destination.best.number();
        if (destination.best == null || claim.isBetterThan(destination.best)) {
            destination.best = claim;
        }
        lost.remove(destination);
        intervals.count(chosen.advert(), 1);
        if (old == null || !old.claim().equals(claim)) {
            tell(destination.address, newNumber, old == null || old.claim().distance() != claim.distance());
        }
    }

    private void expire(Destination destination) {
        core.links.neighbors().forEach(neighbor -> store(neighbor, destination.address, null));
        review(destination.address);
    }

    private void evict(Destination destination) {
        destinations.remove(destination.address);
        lost.remove(destination);
        destination.close();
        expire(destination);
        core.links.all().forEach(link -> link.announcer.forget(destination.address));
        if (destination.window != null) {
            core.own.changeNonce();
        }
    }
}
