package io.pixstack.dsr;

import io.pixstack.api.Context;
import io.pixstack.api.address.Address;
import io.pixstack.dsr.InitiatedRequestTable.Entry;
import io.pixstack.dsr.internal.cache.DirectedLink;
import io.pixstack.dsr.internal.cache.LinkCosts;
import io.pixstack.dsr.internal.cache.LinkGraph;
import io.pixstack.dsr.internal.cache.Vertex;
import io.pixstack.dsr.internal.wire.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * A route cache that keeps single links and searches them: Link-MaxLife (RFC 4728, appendix A).
 *
 * <p>A link's lifetime follows the stability of its less stable end. The appendix's times assume a cache lifetime of
 * five minutes, and are scaled to the lifetime in use.
 *
 * <p>A link that often fails, or has long been silent, counts as several hops, so a reliable route can beat a shorter
 * one. Of equal routes, the cache gives the one that will last longest. While links keep breaking, as they do when
 * nodes move, silence raises a link's cost even if its ends have been stable.
 */
public final class LinkCache<A extends Address> implements RouteCache<A> {
    private static final double INIT_STABILITY = 25.0 / 300;
    private static final double MIN_LIFETIME = 1.0 / 300;
    private static final double USE_EXTENDS = 120.0 / 300;
    private static final double STABILITY_INCR_FACTOR = 4;
    private static final double STABILITY_DECR_FACTOR = 0.5;

    /** A link that has been silent for as long as it was expected to last costs this many hops more. */
    private static final double SILENCE_PENALTY = 2.5;

    private static final double MAX_SILENCE_PENALTY = 3;

    /** Breaks are counted over this share of the lifetime. */
    private static final double BREAK_MEMORY = 60.0 / 300;

    /** With this many recent breaks or more, every link is expected to last only {@link #INIT_STABILITY}. */
    private static final double MANY_BREAKS = 32;

    /** The extra hops that a link costs once it has been silent for the mean time to a break. */
    private static final double RISK_PENALTY = 9;

    private static final double MAX_RISK = 2;

    /** If a route's confidence is below this, the search is repeated as soon as any path has been added. */
    private static final double LOW_CONFIDENCE = 0.5;

    /** A link costs more the longer it goes unconfirmed, so a search is repeated after this share of the lifetime. */
    private static final double SEARCH_VALIDITY = 4.0 / 300;

    private final Context context;
    private final LinkGraph<A> graph;
    private final LinkCosts<A> costs;
    private final LinkGraph.Metric<A> costOf = this::costOf;

    /** Whether nothing has changed since the last search that could give a better answer. */
    private boolean searched;

    private boolean heardSinceSearch;
    private long searchedAt;
    private double breakRateAtSearch;
    private double recentBreaks;
    private long lastBreakAt;
    private double lifetimeNanos;

    public LinkCache(Context context, A home) {
        this.context = context;
        this.graph = new LinkGraph<>(home, INIT_STABILITY);
        this.costs = new LinkCosts<>(context);
    }

    private LinkCache(LinkCache<A> original) {
        context = original.context;
        graph = new LinkGraph<>(original.graph);
        costs = original.costs.copy();
        searched = original.searched;
        heardSinceSearch = original.heardSinceSearch;
        searchedAt = original.searchedAt;
        breakRateAtSearch = original.breakRateAtSearch;
        recentBreaks = original.recentBreaks;
        lastBreakAt = original.lastBreakAt;
        lifetimeNanos = original.lifetimeNanos;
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
            withLink(route.get(i - 1), route.get(i), (from, link, to) -> {
                double earned = STABILITY_INCR_FACTOR * (double) (now - from.usedAt(link)) / nanos;
                from.stability = Math.min(1, from.stability + earned);
                to.stability = Math.min(1, to.stability + earned);
                from.used(link, now, now + (long) (USE_EXTENDS * nanos));
            });
        }
    }

    @Override
    public void observed(A from, A to, boolean delivered, Duration lifetime) {
        if (costs.observe(new DirectedLink<>(from, to), delivered, lifetime)) {
            searched = false;
            withLink(from, to, (start, link, end) -> start.markCostly(link));
        }
    }

    @Override
    public void removeLink(A from, A to) {
        withLink(from, to, (start, link, end) -> {
            graph.remove(start, link);
            recentBreaks = recentBreaks() + 1;
            lastBreakAt = context.nanoTime();
            start.stability *= STABILITY_DECR_FACTOR;
            end.stability *= STABILITY_DECR_FACTOR;
            searched &= end.via != start;
        });
    }

    @Override
    public Optional<List<A>> find(A destination, int maxHops) {
        long now = context.nanoTime();
        Vertex<A> node = graph.find(destination);
        if (node == null) {
            return Optional.empty();
        }
        if (!searched
                || now - searchedAt > (long) (SEARCH_VALIDITY * lifetimeNanos)
                || (node.via != null && node.routeExpiresAt - now <= 0)
                || (node.via != null && heardSinceSearch && confidence(routeTo(node)) < LOW_CONFIDENCE)) {
            searchedAt = now;
            breakRateAtSearch = breakRate();
            heardSinceSearch = false;
            graph.search(now, costOf);
            searched = true;
        }
        if (node.via != null && node.hops > maxHops) {
            graph.search(now, (from, link, to) -> LinkCosts.HOP);
            searched = false;
        }
        return node.via == null || node.hops > maxHops ? Optional.empty() : Optional.of(routeTo(node));
    }

    @Override
    public double confidence(List<A> route) {
        long now = context.nanoTime();
        double silence = 0;
        Vertex<A> from = graph.find(route.get(0));
        for (int i = 1; i < route.size(); i++) {
            Vertex<A> to = graph.find(route.get(i));
            if (from == null || to == null || from.linkTo(to) == Vertex.NO_LINK) {
                return 0;
            }
            silence += (double) (now - from.heardAt(from.linkTo(to)));
            from = to;
        }
        return StrictMath.exp(-silence * breakRate());
    }

    @Override
    public List<Entry<A>> entries() {
        long now = context.nanoTime();
        return graph.links().stream()
                .filter(link -> link.expiresAt() - now > 0)
                .map(link -> new Entry<>(
                        List.of(link.from().address, link.to().address), Duration.ofNanos(link.expiresAt() - now)))
                .toList();
    }

    /** The result of a search is kept for a while, so even the moment of one changes later routes. */
    @Override
    public RouteCache<A> snapshot() {
        return new LinkCache<>(this);
    }

    private List<A> routeTo(Vertex<A> node) {
        Path<A> route = Path.of(node.address);
        for (Vertex<A> on = node.via; on != null; on = on.via) {
            route = route.prepend(on.address);
        }
        return route;
    }

    private double recentBreaks() {
        return recentBreaks == 0
                ? 0
                : recentBreaks * StrictMath.exp((lastBreakAt - context.nanoTime()) / (BREAK_MEMORY * lifetimeNanos));
    }

    /** Returns the chance that a link breaks in one nanosecond. It is 0 in a mesh whose nodes do not move. */
    private double breakRate() {
        return recentBreaks == 0 ? 0 : Math.min(1, recentBreaks() / MANY_BREAKS) / (INIT_STABILITY * lifetimeNanos);
    }

    private void add(List<A> path, Duration lifetime, boolean bothWays) {
        heardSinceSearch = true;
        long now = context.nanoTime();
        searched &= !graph.makeRoom(2 * path.size(), now);
        lifetimeNanos = (double) lifetime.toNanos();
        Vertex<A> from = null;
        for (int i = 0; i < path.size(); i++) {
            Vertex<A> to = graph.add(path.get(i));
            if (from != null) {
                heard(from, to, now);
                if (bothWays) {
                    heard(to, from, now);
                }
            }
            from = to;
        }
    }

    private void heard(Vertex<A> from, Vertex<A> to, long now) {
        int link = from.linkTo(to);
        if (link == Vertex.NO_LINK) {
            link = graph.connect(from, to, now);
            if (costs.of(from.address, to.address) != LinkCosts.HOP) {
                from.markCostly(link);
            }
        }
        from.heard(link, now, now + (long) expectedLife(from, to));
        // Search again at once only if this link shortens a route by a hop or more.
        searched &= from.cost == Vertex.UNREACHED || from.cost + 2 * LinkCosts.HOP > to.cost;
    }

    private int costOf(Vertex<A> from, int link, Vertex<A> to) {
        double silence = (double) (searchedAt - from.heardAt(link));
        double penalty = Math.max(
                Math.min(MAX_SILENCE_PENALTY, SILENCE_PENALTY * silence / expectedLife(from, to)),
                RISK_PENALTY * Math.min(MAX_RISK, silence * breakRateAtSearch));
        int tries = from.isCostly(link) ? costs.of(from.address, to.address) : LinkCosts.HOP;
        return tries + (int) (LinkCosts.HOP * penalty);
    }

    private double expectedLife(Vertex<A> from, Vertex<A> to) {
        return Math.max(MIN_LIFETIME, Math.min(from.stability, to.stability)) * lifetimeNanos;
    }

    /** Changes a link, if the cache has it. */
    private void withLink(A from, A to, Change<A> change) {
        Vertex<A> start = graph.find(from);
        Vertex<A> end = graph.find(to);
        if (start != null && end != null) {
            int link = start.linkTo(end);
            if (link != Vertex.NO_LINK) {
                change.apply(start, link, end);
            }
        }
    }

    @FunctionalInterface
    private interface Change<A> {
        void apply(Vertex<A> from, int link, Vertex<A> to);
    }
}
