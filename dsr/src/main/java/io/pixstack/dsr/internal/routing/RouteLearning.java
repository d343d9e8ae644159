package io.pixstack.dsr.internal.routing;

import io.pixstack.api.Context;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.RecentMap;
import io.pixstack.dsr.DSROptions;
import io.pixstack.dsr.LinkCache;
import io.pixstack.dsr.PathCache;
import io.pixstack.dsr.RouteCache;
import io.pixstack.dsr.internal.Settings;
import io.pixstack.dsr.internal.wire.DSROption;
import io.pixstack.dsr.internal.wire.DSROption.RouteReply;
import io.pixstack.dsr.internal.wire.Packet;
import io.pixstack.dsr.internal.wire.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides what the route cache learns from each packet (RFC 4728, sections 3.3.1 and 8.1.4), and gives out routes. */
public final class RouteLearning<A extends Address> {
    /** The gateway behind which a node outside the mesh lies. */
    record Gateway<A>(A address, long expiresAt) {}

    /** A route from this node to a destination. */
    record Route<A>(Path<A> path, boolean lastHopExternal) {}

    private static final int MAX_LINKS_FORGOTTEN = 256;

    private final Context context;
    private final Settings settings;
    private final A home;
    private final Blacklist<A> blacklist;
    private final AbsentNodes<A> absent;
    private final RecentBreaks<A> breaks;
    private final Map<A, Gateway<A>> gateways = new RecentMap<>(() -> 256);
    private RouteCache<A> cache;

    /** The addresses outside the mesh that this node can reach. */
    private Predicate<A> externalNetwork = address -> false;

    public RouteLearning(Context context, Settings settings, A home) {
        this.context = context;
        this.settings = settings;
        this.home = home;
        this.blacklist = new Blacklist<>(context, settings);
        this.absent = new AbsentNodes<>(context, settings);
        this.breaks = new RecentBreaks<>(context, settings);
        this.cache = newCache();
    }

    Blacklist<A> blacklist() {
        return blacklist;
    }

    AbsentNodes<A> absent() {
        return absent;
    }

    public RouteCache<A> cache() {
        return cache;
    }

    public void setCache(RouteCache<A> replacement) {
        cache = replacement;
    }

    public void setExternalNetwork(Predicate<A> reachable) {
        externalNetwork = reachable;
    }

    /** Returns an empty cache of the kind that the options name. */
    public RouteCache<A> newCache() {
        return settings.get(DSROptions.CACHE) == DSROptions.Cache.LINK
                ? new LinkCache<>(context, home)
                : new PathCache<>(context, home);
    }

    Optional<Route<A>> find(A destination) {
        Optional<Route<A>> inside = findInside(cache, destination);
        return inside.isPresent() ? inside : findOutside(cache, gateways().get(destination), destination);
    }

    /** Returns what {@link #find} would for each node that is known, and changes nothing. */
    List<Route<A>> bestRoutes() {
        RouteCache<A> copy = cache.snapshot();
        Map<A, Gateway<A>> current = new LinkedHashMap<>(gateways);
        current.values().removeIf(this::hasLapsed);
        return Stream.concat(copy.entries().stream().flatMap(entry -> entry.path().stream()), current.keySet().stream())
                .distinct()
                .flatMap(node -> findInside(copy, node).or(() -> findOutside(copy, current.get(node), node)).stream())
                .toList();
    }

    private Optional<Route<A>> findInside(RouteCache<A> routes, A destination) {
        return routes.find(destination, settings.maxHops()).map(path -> new Route<>(Path.copyOf(path), false));
    }

    private Optional<Route<A>> findOutside(RouteCache<A> routes, @Nullable Gateway<A> gateway, A destination) {
        return gateway == null
                ? Optional.empty()
                : routes.find(gateway.address(), settings.maxHops() - 1)
                        .filter(path -> !path.contains(destination))
                        .map(path -> new Route<>(Path.copyOf(path).append(destination), true));
    }

    public OptionalInt hopsTo(A destination) {
        return find(destination).stream()
                .mapToInt(route -> route.path().size() - 1)
                .findFirst();
    }

    /** Returns a route that is likely enough to work that trying it costs less than a discovery. */
    Optional<Route<A>> findLikely(A destination) {
        return find(destination)
                .filter(route -> route.lastHopExternal() || cache.confidence(route.path()) >= settings.minConfidence());
    }

    void used(Route<A> route) {
        cache.used(route.path().subList(0, route.path().size() - (route.lastHopExternal() ? 1 : 0)), lifetime());
    }

    boolean isGatewayFor(A address) {
        return settings.get(DSROptions.EXTERNAL_NETWORKS) && externalNetwork.test(address);
    }

    private Map<A, Gateway<A>> gateways() {
        gateways.values().removeIf(this::hasLapsed);
        return gateways;
    }

    private boolean hasLapsed(Gateway<A> gateway) {
        return gateway.expiresAt() - context.nanoTime() <= 0 || !settings.get(DSROptions.EXTERNAL_NETWORKS);
    }

    /** Learns a path that a packet has just travelled. */
    void learnTravelled(Path<A> path) {
        absent.present(path);
        for (int i = 1; i < path.size(); i++) {
            breaks.remove(path.get(i - 1), path.get(i));
        }
        add(path);
    }

    /** Learns from a packet that this node has been sent. */
    void learnFrom(Packet<A> packet) {
        Path<A> path = packet.meshPath();
        int here = path.indexOf(home);
        if (here >= 0) {
            learnTravelled(path.subList(0, here + 1));
            // The rest of a reply's route is not yet known to work in this direction.
            if (!packet.has(RouteReply.class)) {
                learnUntested(path.subList(here, path.size()));
            }
        }
        learnSourceGateway(packet);
    }

    /** Learns that a neighbour has just transmitted. */
    void learnHeard(A neighbor) {
        absent.present(Path.of(neighbor));
        if (settings.cachesOverheard()
                && !settings.isUnidirectional()
                && blacklist.stateOf(neighbor) == Blacklist.State.CLEAR) {
            learnUntested(Path.of(home, neighbor));
        }
    }

    /** Learns from a packet that {@code transmitter} sent to another, along {@code path}. */
    void learnOverheard(Packet<A> packet, Path<A> path, A transmitter) {
        int at = path.indexOf(transmitter);
        if (at < 0 || !settings.cachesOverheard() || blacklist.stateOf(transmitter) != Blacklist.State.CLEAR) {
            return;
        }
        Path<A> behind = path.subList(0, at + 1);
        Path<A> ahead = packet.has(RouteReply.class) ? Path.of(transmitter) : path.subList(at, path.size());
        absent.present(behind);
        add(behind.contains(home) ? behind : behind.append(home));
        learnUntested(ahead.contains(home) || settings.isUnidirectional() ? ahead : ahead.prepend(home));
        learnSourceGateway(packet);
    }

    /**
     * Learns from a reply for {@code initiator}. Until it gets there, only the part beyond this node has been tested.
     */
    void learnReply(A replier, A initiator, RouteReply<A> reply) {
        Path<A> whole = reply.hops().prepend(initiator);
        Path<A> inside = whole.subList(0, whole.size() - (reply.lastHopExternal() ? 1 : 0));
        if (reply.lastHopExternal()) {
            learnGateway(whole.last(), inside.last());
        }
        int here = inside.indexOf(home);
        if (here >= 0 || settings.isUnidirectional()) {
            // The request itself has just travelled as far as the replier.
            int tested = inside.indexOf(replier) + 1;
            int from = Math.max(here, 0);
            if (tested > from) {
                learnTravelled(inside.subList(from, tested));
            }
            // A cache names its own neighbour only if it has heard it, so that target is present. Farther hops are
            // unconfirmed, but are still cached.
            if (tested > 0 && tested == inside.size() - 1) {
                absent.present(inside.subList(tested, inside.size()));
            }
            add(breaks.unbrokenPartOf(inside.subList(from, inside.size())));
        }
    }

    void observed(A neighbor, boolean delivered) {
        cache.observed(home, neighbor, delivered, lifetime());
        if (delivered) {
            blacklist.remove(neighbor);
            absent.present(Path.of(neighbor));
            breaks.remove(home, neighbor);
        }
    }

    void forgetLink(A from, A to) {
        forgetOneWay(from, to);
        if (!settings.isUnidirectional()) {
            forgetOneWay(to, from);
        }
        absent.lost(to, from);
        if (!to.equals(home) && absent.isLost(to)) {
            forgetRoutesTo(to);
        }
    }

    private void forgetRoutesTo(A node) {
        for (int left = MAX_LINKS_FORGOTTEN; left > 0; left--) {
            List<A> route = cache.find(node, settings.maxHops()).orElse(null);
            if (route == null) {
                return;
            }
            cache.removeLink(route.get(route.size() - 2), node);
        }
    }

    /** Records a break elsewhere. It counts as a full run of failed tries, since this node saw none of them. */
    void reportedBroken(A from, A to) {
        for (int i = 0; i <= settings.get(DSROptions.MAX_MAINT_REXMT); i++) {
            cache.observed(from, to, false, lifetime());
        }
        forgetLink(from, to);
    }

    private void forgetOneWay(A from, A to) {
        cache.removeLink(from, to);
        gateways.computeIfPresent(to, (outsider, gateway) -> gateway.address().equals(from) ? null : gateway);
        breaks.add(from, to);
    }

    /** Learns a path that the packet has yet to travel, up to the first node that is lost. */
    private void learnUntested(Path<A> path) {
        int end = 1;
        while (end < path.size() && !absent.isLost(path.get(end))) {
            end++;
        }
        add(breaks.unbrokenPartOf(path.subList(0, end)));
    }

    private void learnSourceGateway(Packet<A> packet) {
        DSROption.SourceRoute<A> route = packet.route;
        if (route != null && route.firstHopExternal() && !route.hops().isEmpty()) {
            learnGateway(packet.source(), route.hops().get(0));
        }
    }

    private void learnGateway(A outsider, A gateway) {
        if (!gateway.equals(home)) {
            gateways.put(
                    outsider,
                    new Gateway<>(gateway, context.nanoTime() + lifetime().toNanos()));
        }
    }

    private void add(Path<A> path) {
        if (path.size() > 1 && settings.isUnidirectional()) {
            cache.add(path, lifetime());
        } else if (path.size() > 1) {
            cache.addBothWays(path, lifetime());
        }
    }

    private Duration lifetime() {
        return settings.cacheLifetime();
    }
}
