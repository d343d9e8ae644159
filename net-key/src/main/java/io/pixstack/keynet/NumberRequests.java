package io.pixstack.keynet;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.util.Durations;
import io.pixstack.keynet.internal.Claim;
import io.pixstack.keynet.internal.RoutingPacket;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Requests a newer sequence number from an origin when every offer of a route to it is unfeasible, or a much better one
 * is (RFC 8966, section 3.8.2).
 */
final class NumberRequests {
    private static final int HOP_LIMIT = 255;
    private static final int MAX_DOUBLINGS = 6;

    /** A better route gets only a few requests, since the next renewal brings it anyway. */
    private static final int TRIES_FOR_A_DETOUR = 4;

    private final Core core;

    NumberRequests(Core core) {
        this.core = core;
    }

    void review(Destination destination) {
        KeyNeighbor better = detour(destination);
        if (destination.seeksDetour != (better != null) || (destination.route != null && better == null)) {
            destination.starvation.cancel();
            destination.requestsSent = 0;
            destination.seeksDetour = better != null;
            if (better != null) {
                // Wait first, since the offer may be about to be withdrawn.
                destination.starvation.start(Durations.max(
                        Link.DISTANCE_STEP.multipliedBy(4L * distance(better, destination)),
                        better.link.contention.window()));
            }
        }
        if (destination.route == null && !destination.starvation.isRunning()) {
            starved(destination);
        }
    }

    void starved(Destination destination) {
        List<KeyNeighbor> offerers = destination.route == null
                ? offerers(destination, null)
                : Stream.ofNullable(detour(destination))
                        .filter(unused -> destination.requestsSent < TRIES_FOR_A_DETOUR)
                        .toList();
        Claim best = destination.best;
        if (best != null && !offerers.isEmpty()) {
            // Ask the neighbours in turn, since the nearest one's offer may be stale.
            KeyNeighbor asked = offerers.get(destination.requestsSent % offerers.size());
            send(asked, destination.address, best.number() + 1, HOP_LIMIT);
            destination.starvation.start(timeout(destination, asked.link));
            destination.requestsSent++;
        }
    }

    void receive(KeyNeighbor from, RoutingPacket.NumberRequest request) {
        Claim claim = core.routes.claim(request.origin());
        Destination destination = core.routes.find(request.origin());
        if (claim.isReachable() && claim.number() - request.number() >= 0) {
            from.link.announcer.announce(request.origin(), RouteUpdates.Form.ADVERT);
        } else if (request.origin().equals(core.identity.address)) {
            core.own.requested();
        } else if (destination != null && request.hopLimit() > 1) {
            forward(from, destination, request);
        }
    }

    /**
     * Returns the neighbour whose unfeasible offer is much better than the route in use. A new sequence number floods
     * the whole network, so a small gain is not worth a request. An offer with an older number is merely late, and is
     * ignored.
     */
    private @Nullable KeyNeighbor detour(Destination destination) {
        Destination.Route route = destination.route;
        if (route == null) {
            return null;
        }
        Claim used = route.claim();
        for (KeyNeighbor neighbor : core.links.neighbors()) {
            KeyNeighbor.Offer offer = neighbor.twoWay ? neighbor.offers.get(destination.address) : null;
            if (offer != null && offer.claim().number() == used.number() && !destination.isFeasible(offer.claim())) {
                int distance = distance(neighbor, destination);
                boolean allowsEncryption = used.clearOnly() && !offer.claim().clearOnly() && !neighbor.link.clearOnly;
                if (4 * distance <= 3 * used.distance() || (allowsEncryption && distance <= used.distance())) {
                    return neighbor;
                }
            }
        }
        return null;
    }

    private static int distance(KeyNeighbor through, Destination destination) {
        return requireNonNull(through.offers.get(destination.address)).claim().distance() + through.link.distance;
    }

    /**
     * Returns the wait before a request is repeated. On a slow link requests are often lost, so the back-off stops at
     * the hello interval, where they cost little.
     */
    private Duration timeout(Destination destination, Link<?> link) {
        Duration first = Durations.max(destination.roundTrip(), link.contention.window());
        Duration doubled = first.multipliedBy(2L << Math.min(MAX_DOUBLINGS, destination.requestsSent));
        return link.isSlow ? Durations.min(doubled, Durations.max(first, core.routes.intervals.hello(link))) : doubled;
    }

    private void forward(KeyNeighbor from, Destination destination, RoutingPacket.NumberRequest request) {
        long now = core.context.nanoTime();
        if (destination.forwardedNumber == request.number()
                && now - destination.forwardedAt < destination.roundTrip().toNanos() / 2) {
            return;
        }
        Destination.Route route = destination.route;
        Optional<KeyNeighbor> next = route != null && !route.gateway().equals(from)
                ? Optional.of(route.gateway())
                : offerers(destination, from).stream().findFirst();
        next.ifPresent(neighbor -> {
            destination.forwardedNumber = request.number();
            destination.forwardedAt = now;
            send(neighbor, destination.address, request.number(), request.hopLimit() - 1);
        });
    }

    private List<KeyNeighbor> offerers(Destination destination, @Nullable KeyNeighbor except) {
        return core.links.neighbors().stream()
                .filter(neighbor ->
                        neighbor.twoWay && !neighbor.equals(except) && neighbor.offers.containsKey(destination.address))
                .sorted(Comparator.comparingInt(neighbor -> requireNonNull(neighbor.offers.get(destination.address))
                        .claim()
                        .distance()))
                .toList();
    }

    private static void send(KeyNeighbor to, KeyAddress origin, int number, int hopLimit) {
        to.link.announcer.ask(new RoutingPacket.NumberRequest(to.tag, origin, number, hopLimit));
    }
}
