package io.pixstack.api;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Chooses among the routes that sources offer: the longest prefix, then the preferred origin, then the lower metric.
 * A route whose interface is down is passed over.
 */
public final class RouteTable {
    private static final Comparator<Route> BEST_FIRST =
            Comparator.<Route>comparingInt(route -> route.origin().preference()).thenComparingInt(Route::metric);

    private final List<Source> sources = new CopyOnWriteArrayList<>();
    private final List<Consumer<IPv4Prefix>> listeners = new CopyOnWriteArrayList<>();
    private final PrefixTrie chosen = new PrefixTrie();

    RouteTable() {}

    /** Returns a handle through which one protocol offers its routes. */
    public Source newSource(RouteOrigin origin) {
        Source source = new Source(origin);
        sources.add(source);
        return source;
    }

    /** Returns the route for a destination, given as {@link IPv4Address#bits()}, or null. It allocates nothing. */
    public @Nullable Route lookup(int destination) {
        return chosen.longestMatch(destination);
    }

    /** Returns the route in use for exactly this prefix. */
    public Optional<Route> find(IPv4Prefix prefix) {
        return Optional.ofNullable(chosen.get(prefix));
    }

    /** Returns the routes in use, sorted by prefix. */
    public List<Route> all() {
        return chosen.routes().stream()
                .sorted(Comparator.comparing(Route::prefix))
                .toList();
    }

    /** Adds a listener, which is told each prefix whose route in use has come, changed or gone. */
    public void addListener(Consumer<IPv4Prefix> listener) {
        listeners.add(listener);
    }

    public void removeListener(Consumer<IPv4Prefix> listener) {
        listeners.remove(listener);
    }

    void reconsider(StackInterface changed) {
        sources.stream()
                .flatMap(source -> source.offers.values().stream())
                .filter(route -> route.via().equals(changed))
                .toList()
                .forEach(route -> choose(route.prefix()));
    }

    private void choose(IPv4Prefix prefix) {
        Route best = null;
        for (Source source : sources) {
            Route offer = source.offers.get(prefix);
            if (offer != null && offer.via().isUp() && (best == null || BEST_FIRST.compare(offer, best) < 0)) {
                best = offer;
            }
        }
        if (!Objects.equals(best, chosen.get(prefix))) {
            chosen.set(prefix, best);
            listeners.forEach(listener -> listener.accept(prefix));
        }
    }

    /** One protocol's offers, at most one for each prefix. The protocol bounds their number. */
    public final class Source implements AutoCloseable {
        private final RouteOrigin origin;
        private final Map<IPv4Prefix, Route> offers = new LinkedHashMap<>();

        private Source(RouteOrigin origin) {
            this.origin = origin;
        }

        /** Offers a route, in place of this source's earlier one to the same prefix. */
        public void offer(IPv4Prefix prefix, @Nullable IPv4Address gateway, StackInterface via, int metric) {
            Route earlier = offers.put(prefix, new Route(prefix, gateway, via, metric, origin));
            if (via.isUp() || earlier != null) {
                choose(prefix);
            }
        }

        public void withdraw(IPv4Prefix prefix) {
            Route withdrawn = offers.remove(prefix);
            if (withdrawn != null && withdrawn.equals(chosen.get(prefix))) {
                choose(prefix);
            }
        }

        /** Withdraws every route, for good. */
        @Override
        public void close() {
            sources.remove(this);
            List.copyOf(offers.keySet()).forEach(this::withdraw);
        }
    }
}
