package io.pixstack.dsr;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Context;
import io.pixstack.api.address.Address;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * A route cache that keeps single links and searches them: Link-MaxLife (RFC 4728, appendix A).
 *
 * <p>A link lives as long as its less stable end has earned. The appendix's times are for a lifetime of five minutes, and
 * scale with the one given. A link that often fails counts as several hops, so a reliable route can beat a shorter one;
 * of equal routes it gives the one that will last longest.
 */
public final class LinkCache<A extends Address> implements RouteCache<A> {
    private static final int MOST_LINKS = 4096;
    private static final int MOST_NODES = 1024;

    private static final double INIT_STABILITY = 25.0 / 300;
    private static final double MIN_LIFETIME = 1.0 / 300;
    private static final double USE_EXTENDS = 120.0 / 300;
    private static final int STABILITY_INCR_FACTOR = 4;
    private static final double STABILITY_DECR_FACTOR = 0.5;

    private static final class Link {
        long expiresAt;
        long usedAt;
    }

    private record Reach<A>(A node, @Nullable Reach<A> before, int hops, int cost, long expiresAt) {}

    private final Context context;
    private final A home;
    /** The link that was heard of or used longest ago comes first. */
    private final Map<Hop<A>, Link> links = new LinkedHashMap<>(16, 0.75f, true);

    private final Map<A, Map<A, Link>> outgoing = new HashMap<>();
    /** As a share of the lifetime. */
    private final Map<A, Double> stability = new RecentMap<>(() -> MOST_NODES);

    private final LinkCosts<A> costs;
    /** The last search, until something changes that could give a better answer. */
    private @Nullable Map<A, Reach<A>> tree;

    private long treeCostsUntil;

    public LinkCache(Context context, A home) {
        this.context = context;
        this.home = home;
        this.costs = new LinkCosts<>(context);
    }

    @Override
    public void add(List<A> path, Duration lifetime) {
        long now = context.nanoTime();
        for (int i = 1; i < path.size(); i++) {
            A from = path.get(i - 1);
            A to = path.get(i);
            Link link = links.get(new Hop<>(from, to));
            if (link == null) {
                link = create(from, to, now);
            }
            if (link.expiresAt - now <= 0) {
                tree = null;
            }
            double share = Math.max(MIN_LIFETIME, Math.min(stabilityOf(from), stabilityOf(to)));
            extend(link, now + (long) (share * lifetime.toNanos()));
        }
    }

    @Override
    public void used(List<A> route, Duration lifetime) {
        long now = context.nanoTime();
        for (int i = 1; i < route.size(); i++) {
            Link link = links.get(new Hop<>(route.get(i - 1), route.get(i)));
            if (link != null) {
                double earned = (double) STABILITY_INCR_FACTOR * (now - link.usedAt) / lifetime.toNanos();
                route.subList(i - 1, i + 1).forEach(end -> stability.put(end, Math.min(1, stabilityOf(end) + earned)));
                link.usedAt = now;
                extend(link, now + (long) (USE_EXTENDS * lifetime.toNanos()));
            }
        }
    }

    @Override
    public void observed(A from, A to, boolean delivered, Duration lifetime) {
        if (costs.observe(new Hop<>(from, to), delivered, lifetime)) {
            tree = null;
        }
    }

    @Override
    public void removeLink(A from, A to) {
        if (remove(new Hop<>(from, to))) {
            List.of(from, to).forEach(end -> stability.put(end, stabilityOf(end) * STABILITY_DECR_FACTOR));
        }
    }

    @Override
    public Optional<List<A>> find(A destination, int maxHops) {
        long now = context.nanoTime();
        Reach<A> reach = tree == null ? null : tree.get(destination);
        if (tree == null || now - treeCostsUntil >= 0 || (reach != null && reach.expiresAt() - now <= 0)) {
            expire();
            tree = search(true);
            treeCostsUntil = costs.steadyUntil();
            reach = tree.get(destination);
        }
        if (reach != null && reach.hops() > maxHops) {
            expire();
            reach = search(false).get(destination);
        }
        if (reach == null || reach.hops() == 0 || reach.hops() > maxHops) {
            return Optional.empty();
        }
        List<A> back = new ArrayList<>();
        for (; reach != null; reach = reach.before()) {
            back.add(reach.node());
        }
        return Optional.of(Paths.reversed(back));
    }

    @Override
    public List<Entry<A>> entries() {
        expire();
        return links.entrySet().stream()
                .map(link -> new Entry<>(
                        List.of(link.getKey().from(), link.getKey().to()),
                        Duration.ofNanos(link.getValue().expiresAt - context.nanoTime())))
                .toList();
    }

    /** Dijkstra's algorithm. */
    private Map<A, Reach<A>> search(boolean weighted) {
        long now = context.nanoTime();
        Map<A, Reach<A>> best = new HashMap<>();
        Queue<Reach<A>> frontier = new PriorityQueue<>(
                Comparator.<Reach<A>>comparingInt(Reach::cost).thenComparingLong(reach -> now - reach.expiresAt()));
        frontier.add(new Reach<>(home, null, 0, 0, now + Long.MAX_VALUE / 2));
        while (!frontier.isEmpty()) {
            Reach<A> at = frontier.remove();
            if (best.putIfAbsent(at.node(), at) == null) {
                outgoing.getOrDefault(at.node(), Map.of()).forEach((next, link) -> {
                    if (!best.containsKey(next)) {
                        int cost = weighted ? costs.of(new Hop<>(at.node(), next)) : 1;
                        long expiresAt = link.expiresAt - at.expiresAt() < 0 ? link.expiresAt : at.expiresAt();
                        frontier.add(new Reach<>(next, at, at.hops() + 1, at.cost() + cost, expiresAt));
                    }
                });
            }
        }
        return best;
    }

    private Link create(A from, A to, long now) {
        if (links.size() >= MOST_LINKS) {
            remove(links.keySet().iterator().next());
        }
        Link link = new Link();
        link.expiresAt = now;
        link.usedAt = now;
        links.put(new Hop<>(from, to), link);
        outgoing.computeIfAbsent(from, unused -> new LinkedHashMap<>()).put(to, link);
        return link;
    }

    private boolean remove(Hop<A> hop) {
        if (links.remove(hop) == null) {
            return false;
        }
        Map<A, Link> fromThere = requireNonNull(outgoing.get(hop.from()));
        fromThere.remove(hop.to());
        if (fromThere.isEmpty()) {
            outgoing.remove(hop.from());
        }
        tree = null;
        return true;
    }

    private void expire() {
        long now = context.nanoTime();
        links.entrySet().stream()
                .filter(link -> link.getValue().expiresAt - now <= 0)
                .map(Map.Entry::getKey)
                .toList()
                .forEach(this::remove);
    }

    private double stabilityOf(A node) {
        return stability.getOrDefault(node, INIT_STABILITY);
    }

    private static void extend(Link link, long until) {
        if (until - link.expiresAt > 0) {
            link.expiresAt = until;
        }
    }
}
