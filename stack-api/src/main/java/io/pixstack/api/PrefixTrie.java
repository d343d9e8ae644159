package io.pixstack.api;

import io.pixstack.api.address.IPv4Prefix;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Longest-prefix match in at most four steps, one for each byte of the address. */
final class PrefixTrie {
    private static final int STRIDE = 8;
    private static final int SLOTS = 1 << STRIDE;

    /** Each slot holds the longest of the prefixes that end in this node and cover the slot. */
    private static final class Node {
        final @Nullable Route[] routes = new Route[SLOTS];

        @Nullable
        Node @Nullable [] children;
        /** The prefixes in and under this node. It is freed when none is left. */
        int population;
    }

    private final Map<IPv4Prefix, Route> exact = new HashMap<>();
    private final Node root = new Node();

    @Nullable
    Route get(IPv4Prefix prefix) {
        return exact.get(prefix);
    }

    Collection<Route> routes() {
        return exact.values();
    }

    @Nullable
    Route longestMatch(int address) {
        Route best = null;
        Node node = root;
        for (int depth = 0; node != null; depth++) {
            int slot = slot(address, depth);
            Route route = node.routes[slot];
            best = route == null ? best : route;
            node = node.children == null ? null : node.children[slot];
        }
        return best;
    }

    /** Adds or replaces the route for a prefix, or with null removes it. */
    void set(IPv4Prefix prefix, @Nullable Route route) {
        Route old = route == null ? exact.remove(prefix) : exact.put(prefix, route);
        int growth = (route == null ? 0 : 1) - (old == null ? 0 : 1);
        int address = prefix.network().bits();
        int depth = Math.max(0, prefix.length() - 1) / STRIDE;
        Node node = root;
        for (int level = 0; level < depth; level++) {
            node = descend(node, slot(address, level), growth);
        }
        Route replacement = route == null ? coveringInSameNode(prefix, depth) : route;
        int first = slot(address, depth);
        int count = 1 << ((depth + 1) * STRIDE - prefix.length());
        for (int slot = first; slot < first + count; slot++) {
            Route present = node.routes[slot];
            if (present == null || present.prefix().length() <= prefix.length()) {
                node.routes[slot] = replacement;
            }
        }
    }

    private static Node descend(Node parent, int slot, int growth) {
        if (parent.children == null) {
            parent.children = new Node[SLOTS];
        }
        Node existing = parent.children[slot];
        Node child = existing == null ? new Node() : existing;
        child.population += growth;
        parent.children[slot] = child.population == 0 ? null : child;
        return child;
    }

    private @Nullable Route coveringInSameNode(IPv4Prefix prefix, int depth) {
        int shortest = depth == 0 ? 0 : depth * STRIDE + 1;
        for (int length = prefix.length() - 1; length >= shortest; length--) {
            Route covering = exact.get(IPv4Prefix.containing(prefix.network(), length));
            if (covering != null) {
                return covering;
            }
        }
        return null;
    }

    private static int slot(int address, int depth) {
        return (address >>> (Integer.SIZE - STRIDE * (depth + 1))) & (SLOTS - 1);
    }
}
