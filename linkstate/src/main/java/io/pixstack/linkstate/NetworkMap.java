package io.pixstack.linkstate;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * A network as its nodes describe it, each giving the cost of its own links. It is not thread-safe.
 *
 * <pre>{@code
 * NetworkMap<String> map = new NetworkMap<>();
 * map.put("Madrid", Map.of("Berlin", 3));
 * map.put("Berlin", Map.of("Madrid", 3));
 * map.shortestPathsFrom("Madrid").pathTo("Berlin");
 * }</pre>
 *
 * @param <N> what names a node; it needs {@code equals} and {@code hashCode}
 */
public final class NetworkMap<N> {
    private final Map<N, Map<N, Integer>> links = new LinkedHashMap<>();

    /**
     * Replaces all that a node says of its links: the neighbours that it reaches, and at what cost.
     *
     * @throws IllegalArgumentException if a cost is negative
     */
    public void put(N node, Map<N, Integer> costs) {
        for (int cost : costs.values()) {
            if (cost < 0) {
                throw new IllegalArgumentException("a link of " + node + " has the negative cost " + cost);
            }
        }
        links.put(node, new LinkedHashMap<>(costs));
    }

    /** Forgets what a node has said, which makes every link to it unusable. */
    public void remove(N node) {
        links.remove(node);
    }

    /** Returns the nodes that have described themselves. */
    public Set<N> nodes() {
        return Collections.unmodifiableSet(links.keySet());
    }

    public Map<N, Integer> linksOf(N node) {
        return Collections.unmodifiableMap(links.getOrDefault(node, Map.of()));
    }

    /** Returns whether each of two nodes lists the other. No other link is used, since a dead node's claims linger. */
    public boolean isTwoWay(N from, N to) {
        return lists(from, to) && lists(to, from);
    }

    /** Returns the cheapest paths over two-way links. They do not follow later changes to the map. */
    public ShortestPaths<N> shortestPathsFrom(N root) {
        return new ShortestPaths<>(this, root);
    }

    boolean lists(N from, N to) {
        Map<N, Integer> costs = links.get(from);
        return costs != null && costs.containsKey(to);
    }
}
