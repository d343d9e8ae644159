package io.pixstack.tun;

import io.pixstack.api.Controllable;
import io.pixstack.api.Route;
import io.pixstack.api.RouteTable;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.config.Options;
import io.pixstack.tun.internal.HostControls;
import io.pixstack.tun.internal.HostRoute;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Offers the device those of the node's routes that the options allow, as they come and go. It never waits. */
final class RouteExport {
    private final RouteTable routes;
    private final Options options;
    private final Controllable device;
    private final Consumer<IPv4Prefix> listener = this::changed;

    RouteExport(RouteTable routes, Options options, Controllable device) {
        this.routes = routes;
        this.options = options;
        this.device = device;
        routes.addListener(listener);
        routes.all().forEach(route -> changed(route.prefix()));
    }

    List<List<Object>> rows() {
        return routes.all().stream()
                .map(Route::prefix)
                .map(prefix -> List.<Object>of(
                        prefix.toString(),
                        reasonToWithhold(prefix)
                                .or(() -> device.xControl(HostControls.STATE.with(prefix)))
                                .orElse("no host")))
                .toList();
    }

    void close() {
        routes.removeListener(listener);
    }

    private void changed(IPv4Prefix prefix) {
        if (reasonToWithhold(prefix).isEmpty()) {
            device.xControl(routes.find(prefix)
                    .map(route -> HostControls.OFFER.with(new HostRoute(
                            prefix,
                            options.get(TUNProtocol.TUNE_TCP)
                                    ? SlowLinkTuning.tuning(route.via().link())
                                    : null)))
                    .orElseGet(() -> HostControls.WITHDRAW.with(prefix)));
        }
    }

    private Optional<String> reasonToWithhold(IPv4Prefix prefix) {
        // Two /1 routes amount to a default route, and would override the host's.
        if (prefix.length() <= 1 && !options.get(TUNProtocol.DEFAULT_ROUTE)) {
            return Optional.of("default-route is off");
        }
        return options.get(TUNProtocol.EXPORT_WITHIN).stream().anyMatch(allowed -> allowed.contains(prefix))
                ? Optional.empty()
                : Optional.of("outside export-within");
    }
}
