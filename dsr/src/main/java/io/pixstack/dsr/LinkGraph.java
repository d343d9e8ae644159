package io.pixstack.dsr;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** The nodes and links of a {@link LinkCache}, and the cheapest way from one node to each of the others. */
final class LinkGraph<A> {
    /** A node, with its place in the last search. */
    static final class Node<A> {
        final A address;
        private final List<Link<A>> links = new ArrayList<>(4);

        /** The numbers of the links' far ends, in their order, so that a search for one touches no other. */
        private int[] targets = new int[4];

        private final int number;

        /** How long its links tend to last, as a share of the cache's lifetime. */
        double stability;

        /** The last link of the best way here, or null if there is none. */
        @Nullable
        Link<A> via;

        int hops;
        int cost = UNREACHED;
        long expiresAt;
        private int incoming;

        private Node(A address, int number, double stability) {
            this.number = number;
            this.address = address;
            this.stability = stability;
        }

        @Nullable
        Link<A> linkTo(Node<A> other) {
            for (int i = 0; i < links.size(); i++) {
                if (targets[i] == other.number) {
                    return links.get(i);
                }
            }
            return null;
        }
    }

    /** A link, in one direction. */
    static final class Link<A> {
        final Node<A> from;
        final Node<A> to;
        long expiresAt;
        long usedAt;
        long heardAt;

        /** Whether its failures may have raised its cost. */
        boolean costly;

        @Nullable
        Link<A> reverse;

        private Link(Node<A> from, Node<A> to) {
            this.from = from;
            this.to = to;
        }

        boolean isInUse() {
            return to.via == this;
        }
    }

    static final int UNREACHED = Integer.MAX_VALUE;

    private static final int MOST_LINKS = 4096;

    private final Map<A, Node<A>> byAddress = new HashMap<>();
    private final List<Node<A>> nodes = new ArrayList<>();
    private final List<Node<A>> frontier = new ArrayList<>();
    private final Node<A> home;
    private final double firstStability;
    private int linkCount;
    private int nodesMade;

    LinkGraph(A home, double firstStability) {
        this.firstStability = firstStability;
        this.home = add(home);
    }

    @Nullable
    Node<A> find(A address) {
        return byAddress.get(address);
    }

    Node<A> add(A address) {
        Node<A> node = byAddress.get(address);
        if (node == null) {
            node = new Node<>(address, nodesMade++, firstStability);
            byAddress.put(address, node);
            nodes.add(node);
        }
        return node;
    }

    Link<A> connect(Node<A> from, Node<A> to) {
        Link<A> link = new Link<>(from, to);
        if (from.links.size() == from.targets.length) {
            from.targets = Arrays.copyOf(from.targets, 2 * from.targets.length);
        }
        from.targets[from.links.size()] = to.number;
        from.links.add(link);
        Link<A> reverse = to.linkTo(from);
        if (reverse != null) {
            link.reverse = reverse;
            reverse.reverse = link;
        }
        to.incoming++;
        linkCount++;
        return link;
    }

    void remove(Link<A> link) {
        List<Link<A>> links = link.from.links;
        int at = links.indexOf(link);
        int last = links.size() - 1;
        links.set(at, links.get(last));
        links.remove(last);
        link.from.targets[at] = link.from.targets[last];
        if (link.reverse != null) {
            link.reverse.reverse = null;
        }
        link.to.incoming--;
        linkCount--;
    }

    List<Link<A>> links() {
        return nodes.stream().flatMap(node -> node.links.stream()).toList();
    }

    /** Forgets the links that were heard of longest ago, if a path's worth might not fit. Returns whether it did. */
    boolean makeRoom(int wanted, long now) {
        if (linkCount + wanted <= MOST_LINKS && nodes.size() <= 4 * MOST_LINKS) {
            return false;
        }
        links().stream()
                .sorted(Comparator.comparingLong(link -> link.heardAt - now))
                .limit(Math.max(0, linkCount + wanted - MOST_LINKS * 7 / 8))
                .forEach(this::remove);
        nodes.removeIf(node ->
                node != home && node.links.isEmpty() && node.incoming == 0 && byAddress.remove(node.address, node));
        return true;
    }

    /** Dijkstra's algorithm, over the links that have not expired. */
    void search(long now, ToIntFunction<Link<A>> costOf) {
        for (int i = 0; i < nodes.size(); i++) {
            nodes.get(i).via = null;
            nodes.get(i).cost = UNREACHED;
        }
        home.cost = 0;
        home.expiresAt = now + Long.MAX_VALUE / 2;
        frontier.add(home);
        while (!frontier.isEmpty()) {
            Node<A> at = takeBest();
            for (int i = at.links.size() - 1; i >= 0; i--) {
                Link<A> link = at.links.get(i);
                if (link.to.cost <= at.cost) {
                    continue;
                }
                if (link.expiresAt - now <= 0) {
                    remove(link);
                } else {
                    relax(link, at.cost + costOf.applyAsInt(link));
                }
            }
        }
    }

    private void relax(Link<A> link, int cost) {
        Node<A> to = link.to;
        long expiresAt = link.expiresAt - link.from.expiresAt < 0 ? link.expiresAt : link.from.expiresAt;
        if (cost < to.cost || (cost == to.cost && expiresAt - to.expiresAt > 0)) {
            if (to.cost == UNREACHED) {
                frontier.add(to);
            }
            to.via = link;
            to.hops = link.from.hops + 1;
            to.cost = cost;
            to.expiresAt = expiresAt;
        }
    }

    /** The frontier of a mesh is a few dozen nodes, for which a scan beats a heap. */
    private Node<A> takeBest() {
        int best = 0;
        for (int i = 1; i < frontier.size(); i++) {
            if (frontier.get(i).cost < frontier.get(best).cost) {
                best = i;
            }
        }
        Collections.swap(frontier, best, frontier.size() - 1);
        return frontier.remove(frontier.size() - 1);
    }
}
