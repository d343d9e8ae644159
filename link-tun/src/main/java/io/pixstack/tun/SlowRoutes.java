package io.pixstack.tun;

import io.pixstack.api.Route;
import io.pixstack.api.RouteTable;
import io.pixstack.api.address.IPv4Prefix;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Knows which of the node's routes are slow, so that a packet on another costs a look-up at most. */
final class SlowRoutes {
    private final RouteTable routes;
    private final Set<IPv4Prefix> slow = new HashSet<>();
    private final Consumer<IPv4Prefix> listener = this::changed;

    SlowRoutes(RouteTable routes) {
        this.routes = routes;
        routes.addListener(listener);
        routes.all().forEach(route -> changed(route.prefix()));
    }

    /** Returns the route to an address, if there is one and it is slow. */
    @Nullable
    Route to(int address) {
        Route route = slow.isEmpty() ? null : routes.lookup(address);
        return route != null && slow.contains(route.prefix()) ? route : null;
    }

    void close() {
        routes.removeListener(listener);
    }

    private void changed(IPv4Prefix prefix) {
        if (routes.find(prefix)
                .map(route -> SlowLinkTuning.tuning(route.via().link()))
                .isPresent()) {
            slow.add(prefix);
        } else {
            slow.remove(prefix);
        }
    }
}
