package io.pixstack.dsr;

import io.pixstack.api.address.Address;
import io.pixstack.dsr.internal.wire.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The routes that a node knows (RFC 4728, section 4.1). An implementation bounds its own size. */
public interface RouteCache<A extends Address> {
    /**
     * Learns that each node of a path can send to the next. The path has no repeats, and this node may be anywhere in it,
     * or absent.
     *
     * @param lifetime how long to keep it, at most, if it is not used
     */
    void add(List<A> path, Duration lifetime);

    /** Learns a path whose links work in both directions. */
    default void addBothWays(List<A> path, Duration lifetime) {
        add(path, lifetime);
        add(Path.copyOf(path).backwards(), lifetime);
    }

    /** Forgets that {@code from} can send to {@code to}. */
    void removeLink(A from, A to);

    /** Returns the best route of at most {@code maxHops}, starting with this node and ending with the destination. */
    Optional<List<A>> find(A destination, int maxHops);

    /** Learns that a route from {@link #find} is carrying a packet. */
    default void used(List<A> route, Duration lifetime) {
        add(route, lifetime);
    }

    /** Returns the chance, from 0 to 1, that a route from {@link #find} still works. A doubtful route is not offered to others. */
    default double confidence(List<A> route) {
        return 1;
    }

    /** Learns how one try over a link went. A cache may use that, for {@code lifetime}, to prefer reliable routes. */
    default void observed(A from, A to, boolean delivered, Duration lifetime) {}

    /** Returns what it holds, for {@code show}. */
    List<Entry<A>> entries();

    /**
     * Returns a cache that {@code show} may search without changing what this one does later. A cache whose {@link #find}
     * and {@link #entries} change nothing can return itself.
     */
    default RouteCache<A> snapshot() {
        return this;
    }

    /** A path or a single link, and how much longer it will be kept. */
    record Entry<A extends Address>(List<A> path, Duration remaining) {}
}
