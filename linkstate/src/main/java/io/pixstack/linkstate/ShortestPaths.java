package io.pixstack.linkstate;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * The cheapest paths from one node of a {@link NetworkMap}, by Dijkstra's algorithm. Of equal paths it keeps the one
 * found first, so the same map, built in the same order, gives the same paths.
 *
 * @param <N> what names a node
 */
public final class ShortestPaths<N> {
    private record Step<N>(
            N node, long cost, int order, @Nullable Step<N> previous) implements Comparable<Step<N>> {
        @Override
        public int compareTo(Step<N> other) {
            return cost != other.cost ? Long.compare(cost, other.cost) : Integer.compare(order, other.order);
        }
    }

    private final Map<N, Step<N>> best = new HashMap<>();
    private final List<N> reached = new ArrayList<>();

    ShortestPaths(NetworkMap<N> map, N root) {
        PriorityQueue<Step<N>> candidates = new PriorityQueue<>();
        int order = 0;
        Step<N> start = new Step<>(root, 0, order++, null);
        best.put(root, start);
        for (Step<N> at = start; at != null; at = candidates.poll()) {
            if (requireNonNull(best.get(at.node)).order != at.order) {
                continue;
            }
            reached.add(at.node);
            for (Map.Entry<N, Integer> link : map.linksOf(at.node).entrySet()) {
                long cost = at.cost + link.getValue();
                Step<N> known = best.get(link.getKey());
                if ((known == null || cost < known.cost) && map.lists(link.getKey(), at.node)) {
                    Step<N> step = new Step<>(link.getKey(), cost, order++, at);
                    best.put(step.node, step);
                    candidates.add(step);
                }
            }
        }
    }

    /** Returns the nodes that can be reached, nearest first. The root leads, and each follows those on its path. */
    public List<N> reached() {
        return Collections.unmodifiableList(reached);
    }

    public OptionalLong costTo(N node) {
        Step<N> step = best.get(node);
        return step == null ? OptionalLong.empty() : OptionalLong.of(step.cost);
    }

    /** Returns the path with both its ends, or an empty list if there is none. */
    public List<N> pathTo(N node) {
        Deque<N> path = new ArrayDeque<>();
        for (Step<N> step = best.get(node); step != null; step = step.previous) {
            path.addFirst(step.node);
        }
        return List.copyOf(path);
    }

    /** Returns the node before this one on its path. The root has none. */
    public Optional<N> before(N node) {
        Step<N> step = best.get(node);
        return step == null || step.previous == null ? Optional.empty() : Optional.of(step.previous.node);
    }
}
