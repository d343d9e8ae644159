package io.pixstack.dsr.internal.cache;

import io.pixstack.dsr.LinkCache;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The nodes and links of a {@link LinkCache}, and the cheapest route from one node to each of the others. */
public final class LinkGraph<A> {
    /** A link in one direction, as it was when the links were listed. */
    public record Link<A>(Vertex<A> from, Vertex<A> to, long heardAt, long expiresAt) {}

    @FunctionalInterface
    public interface Metric<A> {
        /** Returns at least {@link LinkCosts#HOP}. */
        int costOf(Vertex<A> from, int link, Vertex<A> to);
    }

    private static final int MAX_LINKS = 4096;

    private final List<Vertex<A>> nodes = new ArrayList<>();
    private final List<Vertex<A>> frontier = new ArrayList<>();
    private final Vertex<A> home;
    private final double firstStability;
    private VertexIndex<A> byAddress = new VertexIndex<>();
    private int linkCount;

    public LinkGraph(A home, double firstStability) {
        this.firstStability = firstStability;
        this.home = add(home);
    }

    /** Copies a graph, with the result of its last search. */
    public LinkGraph(LinkGraph<A> original) {
        firstStability = original.firstStability;
        linkCount = original.linkCount;
        original.nodes.forEach(node -> nodes.add(node.copy()));
        nodes.forEach(byAddress::add);
        home = nodes.get(original.home.number);
        for (Vertex<A> node : original.nodes) {
            nodes.get(node.number).via = node.via == null ? null : find(node.via.address);
        }
    }

    public @Nullable Vertex<A> find(A address) {
        return byAddress.find(address, address.hashCode());
    }

    public Vertex<A> add(A address) {
        Vertex<A> node = find(address);
        if (node == null) {
            node = new Vertex<>(address, address.hashCode(), nodes.size(), firstStability);
            byAddress.add(node);
            nodes.add(node);
        }
        return node;
    }

    public int connect(Vertex<A> from, Vertex<A> to, long now) {
        linkCount++;
        return from.addLink(to, now);
    }

    public void remove(Vertex<A> from, int link) {
        linkCount--;
        from.removeLink(link);
    }

    public List<Link<A>> links() {
        List<Link<A>> links = new ArrayList<>(linkCount);
        for (Vertex<A> from : nodes) {
            for (int link = 0; link < from.degree(); link++) {
                links.add(new Link<>(from, nodes.get(from.target(link)), from.heardAt(link), from.expiresAt(link)));
            }
        }
        return links;
    }

    /** Forgets the links that were heard of longest ago, if {@code wanted} more might not fit. Returns whether it did. */
    public boolean makeRoom(int wanted, long now) {
        if (linkCount + wanted <= MAX_LINKS && nodes.size() <= 4 * MAX_LINKS) {
            return false;
        }
        links().stream()
                .sorted(Comparator.comparingLong(link -> link.heardAt() - now))
                .limit(Math.max(0, linkCount + wanted - MAX_LINKS * 7 / 8))
                .forEach(link -> remove(link.from(), link.from().linkTo(link.to())));
        forgetLoneNodes();
        return true;
    }

    private void forgetLoneNodes() {
        boolean[] ledTo = new boolean[nodes.size()];
        for (Vertex<A> node : nodes) {
            for (int link = 0; link < node.degree(); link++) {
                ledTo[node.target(link)] = true;
            }
        }
        if (!nodes.removeIf(node -> node != home && node.degree() == 0 && !ledTo[node.number])) {
            return;
        }
        int[] newNumbers = new int[ledTo.length];
        byAddress = new VertexIndex<>();
        for (int number = 0; number < nodes.size(); number++) {
            Vertex<A> node = nodes.get(number);
            newNumbers[node.number] = number;
            node.number = number;
            byAddress.add(node);
        }
        nodes.forEach(node -> node.renumberTargets(newNumbers));
    }

    /** Dijkstra's algorithm, over the links that have not expired. */
    public void search(long now, Metric<A> metric) {
        for (int i = 0; i < nodes.size(); i++) {
            nodes.get(i).via = null;
            nodes.get(i).cost = Vertex.UNREACHED;
        }
        home.cost = 0;
        home.routeExpiresAt = now + Long.MAX_VALUE / 2;
        frontier.add(home);
        while (!frontier.isEmpty()) {
            Vertex<A> at = takeBest();
            for (int link = at.degree() - 1; link >= 0; link--) {
                Vertex<A> to = nodes.get(at.target(link));
                if (to.cost <= at.cost) {
                    continue;
                }
                if (at.expiresAt(link) - now <= 0) {
                    remove(at, link);
                } else if (at.cost + LinkCosts.HOP <= to.cost) {
                    relax(at, to, at.cost + metric.costOf(at, link, to), at.expiresAt(link));
                }
            }
        }
    }

    private void relax(Vertex<A> from, Vertex<A> to, int cost, long linkExpiresAt) {
        long expiresAt = linkExpiresAt - from.routeExpiresAt < 0 ? linkExpiresAt : from.routeExpiresAt;
        if (cost < to.cost || (cost == to.cost && expiresAt - to.routeExpiresAt > 0)) {
            if (to.cost == Vertex.UNREACHED) {
                frontier.add(to);
            }
            to.via = from;
            to.hops = from.hops + 1;
            to.cost = cost;
            to.routeExpiresAt = expiresAt;
        }
    }

    /** Removes the cheapest node from the frontier. That holds a few dozen nodes, for which a scan beats a heap. */
    private Vertex<A> takeBest() {
        int best = 0;
        int least = Vertex.UNREACHED;
        for (int i = 0; i < frontier.size(); i++) {
            int cost = frontier.get(i).cost;
            best = cost < least ? i : best;
            least = Math.min(least, cost);
        }
        Vertex<A> last = frontier.remove(frontier.size() - 1);
        return best == frontier.size() ? last : frontier.set(best, last);
    }
}
