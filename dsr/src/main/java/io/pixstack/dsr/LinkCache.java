package io.pixstack.dsr;

import io.pixstack.api.Context;
import io.pixstack.api.address.Address;
import io.pixstack.dsr.LinkGraph.Link;
import io.pixstack.dsr.LinkGraph.Node;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A route cache that keeps single links and searches them: Link-MaxLife (RFC 4728, appendix A).
 *
 * <p>A link lives as long as its less stable end has earned. The appendix's times are for a lifetime of five minutes, and
 * scale with the one given. A link that often fails, or has long been silent, counts as several hops, so a
 * reliable route can beat a shorter one;
 * of equal routes it gives the one that will last longest.
 */
public final class LinkCache<A extends Address> implements RouteCache<A> {
    private static final double INIT_STABILITY = 25.0 / 300;
    private static final double MIN_LIFETIME = 1.0 / 300;
    private static final double USE_EXTENDS = 120.0 / 300;
    private static final double STABILITY_INCR_FACTOR = 4;
    private static final double STABILITY_DECR_FACTOR = 0.5;

    /** A link that has been silent for as long as it was expected to last costs this many hops more. */
    private static final double HOPS_OF_DOUBT = 2.5;

    private static final double MOST_HOPS_OF_DOUBT = 3;

    /** Doubt grows with time alone, so a search is good for only this share of the lifetime. */
    private static final double SEARCH_LASTS = 4.0 / 300;

    private final Context context;
    private final LinkGraph<A> graph;
    private final LinkCosts<A> costs;
    private final ToIntFunction<Link<A>> costOf = this::costOf;

    /** Whether nothing has changed since the last search that could give a better answer. */
    private boolean searched;

    private long searchedAt;
    private double lifetimeNanos;

    public LinkCache(Context context, A home) {
        this.context = context;
        this.graph = new LinkGraph<>(home, INIT_STABILITY);
        this.costs = new LinkCosts<>(context);
    }

    @Override
    public void add(List<A> path, Duration lifetime) {
        add(path, lifetime, false);
    }

    @Override
    public void addBothWays(List<A> path, Duration lifetime) {
        add(path, lifetime, true);
    }

    @Override
    public void used(List<A> route, Duration lifetime) {
        long now = context.nanoTime();
        double nanos = (double) lifetime.toNanos();
        for (int i = 1; i < route.size(); i++) {
            Link<A> link = find(route.get(i - 1), route.get(i));
            if (link != null) {
                double earned = STABILITY_INCR_FACTOR * (double) (now - link.usedAt) / nanos;
                link.from.stability = Math.min(1, link.from.stability + earned);
                link.to.stability = Math.min(1, link.to.stability + earned);
                link.usedAt = now;
                link.heardAt = now;
                extend(link, now + (long) (USE_EXTENDS * nanos));
            }
        }
    }

    @Override
    public void observed(A from, A to, boolean delivered, Duration lifetime) {
        if (costs.observe(new Hop<>(from, to), delivered, lifetime)) {
            searched = false;
            Link<A> link = find(from, to);
            if (link != null) {
                link.costly = true;
            }
        }
    }

    @Override
    public void removeLink(A from, A to) {
        Link<A> link = find(from, to);
        if (link != null) {
            graph.remove(link);
            link.from.stability *= STABILITY_DECR_FACTOR;
            link.to.stability *= STABILITY_DECR_FACTOR;
            searched &= !link.isInUse();
        }
    }

    @Override
    public Optional<List<A>> find(A destination, int maxHops) {
        long now = context.nanoTime();
        Node<A> node = graph.find(destination);
        if (node == null) {
            return Optional.empty();
        }
        if (!searched
                || now - searchedAt > (long) (SEARCH_LASTS * lifetimeNanos)
                || (node.via != null && node.expiresAt - now <= 0)) {
            searchedAt = now;
            graph.search(now, costOf);
            searched = true;
        }
        if (node.via != null && node.hops > maxHops) {
            graph.search(now, link -> 1);
            searched = false;
        }
        if (node.via == null || node.hops > maxHops) {
            return Optional.empty();
        }
        List<A> route = new ArrayList<>(node.hops + 1);
        route.add(destination);
        for (Link<A> link = node.via; link != null; link = link.from.via) {
            route.add(link.from.address);
        }
        Collections.reverse(route);
        return Optional.of(route);
    }

    @Override
    public List<Entry<A>> entries() {
        long now = context.nanoTime();
        return graph.links().stream()
                .filter(link -> link.expiresAt - now > 0)
                .map(link -> new Entry<>(
                        List.of(link.from.address, link.to.address), Duration.ofNanos(link.expiresAt - now)))
                .toList();
    }

    private void add(List<A> path, Duration lifetime, boolean bothWays) {
        long now = context.nanoTime();
        searched &= !graph.makeRoom(2 * path.size(), now);
        lifetimeNanos = (double) lifetime.toNanos();
        Node<A> from = null;
        for (int i = 0; i < path.size(); i++) {
            Node<A> to = graph.add(path.get(i));
            if (from != null) {
                Link<A> link = heard(from.linkTo(to), from, to, now);
                if (bothWays) {
                    heard(link.reverse, to, from, now);
                }
            }
            from = to;
        }
    }

    private Link<A> heard(@Nullable Link<A> known, Node<A> from, Node<A> to, long now) {
        Link<A> link = known;
        if (link == null) {
            link = graph.connect(from, to);
            link.expiresAt = now;
            link.usedAt = now;
            link.costly = costs.of(from.address, to.address) != LinkCosts.HOP;
        }
        link.heardAt = now;
        extend(link, now + (long) expectedLife(link));
        // A gain of less than a hop can wait for the next search.
        searched &= from.cost == LinkGraph.UNREACHED || from.cost + 2 * LinkCosts.HOP > to.cost;
        return link;
    }

    private int costOf(Link<A> link) {
        double doubt = HOPS_OF_DOUBT * (double) (searchedAt - link.heardAt) / expectedLife(link);
        int tries = link.costly ? costs.of(link.from.address, link.to.address) : LinkCosts.HOP;
        return tries + (int) (LinkCosts.HOP * Math.min(MOST_HOPS_OF_DOUBT, doubt));
    }

    private double expectedLife(Link<A> link) {
        return Math.max(MIN_LIFETIME, Math.min(link.from.stability, link.to.stability)) * lifetimeNanos;
    }

    private @Nullable Link<A> find(A from, A to) {
        Node<A> start = graph.find(from);
        Node<A> end = graph.find(to);
        return start == null || end == null ? null : start.linkTo(end);
    }

    private static void extend(Link<?> link, long until) {
        if (until - link.expiresAt > 0) {
            link.expiresAt = until;
        }
    }
}
