package io.pixstack.keynet;

import io.pixstack.api.Message;
import io.pixstack.api.util.RateLimit;
import io.pixstack.keynet.internal.Advert;
import io.pixstack.keynet.internal.Claim;
import io.pixstack.keynet.internal.RoutingFormat;
import io.pixstack.keynet.internal.RoutingPacket;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Handles received routing packets. A route is used only once its origin's signed advertisement has been verified. */
final class RoutingInput {
    private final Core core;
    private final Routes routes;

    /**
     * Signature checks have three separate limits, so that a flood of new identities cannot hold up renewals, least of
     * all those of routes in use.
     */
    private final RateLimit strangerChecks;

    private final RateLimit renewalChecks;
    private final RateLimit inUseChecks;

    RoutingInput(Core core) {
        this.core = core;
        this.routes = core.routes;
        strangerChecks = new RateLimit(core.context, Duration.ofMillis(10), 500);
        renewalChecks = new RateLimit(core.context, Duration.ofMillis(10), 500);
        inUseChecks = new RateLimit(core.context, Duration.ofMillis(10), 500);
    }

    /** Handles a packet, and returns its sender, or null if the packet is ignored. */
    @Nullable
    KeyNeighbor receive(Link<?> link, Message message) {
        RoutingPacket packet = RoutingFormat.read(message);
        if (packet == null || packet.hello().sender().equals(core.identity.address)) {
            core.drops.drop(packet == null ? Fault.MALFORMED : Fault.OWN_SOURCE, message);
            return null;
        }
        KeyNeighbor from = link.neighborhood.receiveHello(packet.hello());
        if (from == null) {
            return null;
        }
        for (RoutingPacket.Item item : packet.items()) {
            if (item instanceof RoutingPacket.Update update) {
                update(from, update.claim(), update.advert());
            } else if (item instanceof RoutingPacket.Directed request && request.to() == link.tag) {
                answer(from, request);
            }
        }
        RoutingPacket.RepeatRequest missed = from.missed;
        if (missed != null && link.isSlow && from.twoWay && !from.agrees()) {
            link.announcer.ask(missed);
        } else if (!from.hasMoreToTell() && from.shouldResync(routes.intervals.hello(link))) {
            resync(from);
        }
        return from;
    }

    private void resync(KeyNeighbor from) {
        Announcer announcer = from.link.announcer;
        if (!from.twoWay) {
            if (!from.link.isSlow) {
                announcer.sendHellos();
            }
        } else if (!from.agrees()) {
            announcer.ask(new RoutingPacket.SummaryRequest(from.tag));
        } else {
            from.unproven.keySet().forEach(origin -> announcer.ask(new RoutingPacket.AdvertRequest(from.tag, origin)));
        }
    }

    private void answer(KeyNeighbor from, RoutingPacket.Directed request) {
        if (request instanceof RoutingPacket.SummaryRequest) {
            from.link.announcer.repeat(from);
        } else if (request instanceof RoutingPacket.RepeatRequest missed) {
            from.link.announcer.repeat(from, missed);
        } else if (request instanceof RoutingPacket.AdvertRequest wanted
                && (routes.find(wanted.origin()) != null || wanted.origin().equals(core.identity.address))) {
            from.link.announcer.announce(wanted.origin(), RouteUpdates.Form.ADVERT);
        } else if (request instanceof RoutingPacket.NumberRequest wanted) {
            routes.requests().receive(from, wanted);
        } else if (request instanceof RoutingPacket.Echo echo) {
            echoed(echo.advert());
        }
    }

    private void update(KeyNeighbor from, Claim claim, @Nullable Advert brought) {
        Destination destination = routes.find(claim.address());
        if (!claim.isReachable()) {
            routes.setOffer(from, claim.address(), null);
        } else if (claim.address().equals(core.identity.address)) {
            Optional.ofNullable(brought).ifPresent(this::echoed);
            routes.setOffer(from, claim.address(), new KeyNeighbor.Offer(claim, null));
        } else if (destination != null && isLate(destination, from, claim, brought)) {
            core.drops.count(Fault.STALE_ADVERT);
            routes.setOffer(from, claim.address(), new KeyNeighbor.Offer(claim, null));
        } else if (destination != null && isStale(destination, from, claim, brought)) {
            from.unproven.remove(claim.address());
            core.drops.count(Fault.STALE_ADVERT);
            from.link.announcer.ask(new RoutingPacket.Echo(from.tag, destination.newest));
            if (destination.route == null) {
                // The neighbour may have missed our retraction, and still be routing through us.
                from.link.announcer.renew(destination.address, RouteUpdates.Form.ROUTE);
            }
        } else {
            Advert known = destination == null ? null : advertNumbered(destination, claim.number());
            Advert advert = brought == null || brought.equals(known) ? known : accept(brought, destination);
            if (advert != null) {
                routes.setOffer(from, claim.address(), new KeyNeighbor.Offer(claim, advert));
                prove(advert);
            } else if (brought == null && (destination != null || routes.hasRoom())) {
                from.awaitProof(claim);
                from.link.announcer.ask(new RoutingPacket.AdvertRequest(from.tag, claim.address()));
            }
        }
    }

    /** Accepts every neighbour's claims that were waiting for this advertisement. */
    private void prove(Advert advert) {
        for (KeyNeighbor neighbor : core.links.neighbors()) {
            Claim claim = neighbor.unproven.get(advert.address());
            if (claim != null && claim.number() - advert.number() <= 0) {
                routes.setOffer(
                        neighbor,
                        claim.address(),
                        new KeyNeighbor.Offer(claim, claim.number() == advert.number() ? advert : null));
            }
        }
    }

    /**
     * Returns whether an old claim comes from a relay that a renewal has yet to reach. An unchanged nonce shows that
     * the origin has not restarted.
     */
    private boolean isLate(Destination destination, KeyNeighbor from, Claim claim, @Nullable Advert brought) {
        if (!from.link.isSlow
                || destination.isExpired()
                || from.address.equals(destination.address)
                || destination.best == null
                || claim.number() - destination.best.number() >= 0) {
            return false;
        }
        Advert advert = brought == null ? advertNumbered(destination, claim.number()) : brought;
        return advert != null && advert.nonce() == destination.newest.nonce();
    }

    /** Returns whether a claim is a replay, or comes from an origin that has restarted and lost its sequence number. */
    private boolean isStale(Destination destination, KeyNeighbor from, Claim claim, @Nullable Advert brought) {
        int age = destination.newest.number() - claim.number();
        if (age == 0 && brought != null && !brought.equals(destination.newest)) {
            return brought.nonce() != destination.newest.nonce() && isGenuine(brought, renewalChecks);
        }
        return (age >= 0 && destination.isExpired())
                || (age > 0 && from.address.equals(destination.address))
                || (destination.best != null && claim.number() - destination.best.number() < 0);
    }

    private @Nullable Advert advertNumbered(Destination destination, int number) {
        if (destination.newest.number() == number) {
            return destination.newest;
        }
        for (KeyNeighbor neighbor : core.links.neighbors()) {
            KeyNeighbor.Offer offer = neighbor.offers.get(destination.address);
            if (offer != null && offer.advert() != null && offer.claim().number() == number) {
                return offer.advert();
            }
        }
        return null;
    }

    private @Nullable Advert accept(Advert advert, @Nullable Destination destination) {
        if (destination == null && !routes.hasRoom()) {
            core.drops.count(Fault.TABLE_FULL);
            return null;
        }
        if (!isGenuine(advert, destination == null ? strangerChecks : destination.used ? inUseChecks : renewalChecks)) {
            return null;
        }
        if (destination == null || advert.number() - destination.newest.number() > 0) {
            routes.learn(advert);
        }
        return advert;
    }

    /** Passes an echo along the route towards its origin, unless that route has a newer sequence number. */
    private void echoed(Advert advert) {
        Destination destination = routes.find(advert.address());
        if (advert.address().equals(core.identity.address)) {
            if (core.own.isOvertakenBy(advert) && isGenuine(advert, renewalChecks)) {
                core.own.jumpPast(advert);
            }
        } else if (destination != null && destination.route != null) {
            Destination.Route route = destination.route;
            if (advert.number() - route.advert().number() >= 0
                    && !advert.equals(route.advert())
                    && isGenuine(advert, renewalChecks)) {
                route.gateway().link.announcer.ask(new RoutingPacket.Echo(route.gateway().tag, advert));
            }
        }
    }

    private boolean isGenuine(Advert advert, RateLimit checks) {
        if (!checks.tryAcquire()) {
            core.drops.count(Fault.RATE_LIMIT);
            return false;
        }
        boolean genuine =
                Identity.verify(advert.key(), Identity.Purpose.ADVERT, advert.signedPart(), advert.signature());
        if (!genuine) {
            core.drops.count(Fault.BAD_SIGNATURE);
        }
        return genuine;
    }
}
