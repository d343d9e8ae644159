package io.pixstack.node;

import io.pixstack.api.Component;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Timer;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.station.CallsignDirectory;
import io.pixstack.api.util.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Keeps the static routes to each prefix that has a callsign among its gateways. A {@link NodeSpec.StaticRoute} holds only an
 * address, so a node file turns these into a protocol of the node.
 */
final class CallsignRoutes implements Component {
    /** @param via an IPv4 address, or a callsign in capitals */
    record Route(IPv4Prefix to, String via, Location location) {
        boolean hasCallsign() {
            return StationDirectory.looksLikeACallsign(via);
        }

        @Override
        public String toString() {
            return to + " via " + via;
        }
    }

    /** Looking sends nothing, and a gateway's address can come from a beacon or from anyone's ARP. */
    private static final Duration BETWEEN_LOOKS = Duration.ofSeconds(5);

    /** It shows the routes in {@code check}, and lets {@code reload} see a change. */
    private static final Option<List<String>> ROUTES =
            Option.required("routes", OptionType.listOf(OptionType.TEXT), "The routes, the preferred first.");

    private final NetworkStack stack;
    private final Map<IPv4Prefix, List<Supplier<Optional<IPv4Address>>>> gateways = new LinkedHashMap<>();
    private final Map<String, GatewayStation> stations = new LinkedHashMap<>();
    private final Timer look;

    private CallsignRoutes(NetworkStack stack, List<Route> routes) {
        this.stack = stack;
        Context context = stack.context().forLayer(Provider.NAME);
        for (Route route : routes) {
            gateways.computeIfAbsent(route.to(), unused -> new ArrayList<>())
                    .add(route.location().attempt(() -> gateway(route, context)));
        }
        look = context.timer(this::refresh);
        look.start(Duration.ZERO);
    }

    static NodeSpec.Part<ProtocolProvider> asProtocol(List<Route> routes) {
        return new NodeSpec.Part<>(
                new Provider(routes),
                Options.NONE.with(ROUTES, routes.stream().map(Route::toString).toList()),
                routes.get(0).location());
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return Optional.empty();
    }

    @Override
    public void close() {
        look.cancel();
        gateways.keySet().forEach(to -> stack.setStaticRoutes(to, List.of()));
    }

    private Supplier<Optional<IPv4Address>> gateway(Route route, Context context) {
        if (!route.hasCallsign()) {
            IPv4Address address = IPv4Address.parse(route.via());
            stack.addBackupRoute(route.to(), address);
            return () -> Optional.of(address);
        }
        Optional<CallsignDirectory> directory = CallsignDirectory.of(stack);
        String callsign = directory
                .flatMap(each -> each.callsign(route.via()))
                .orElseThrow(() -> new BadInputException("no interface with an address has callsigns such as "
                        + Text.quote(route.via()) + "; write the gateway's IPv4 address"));
        IPv4Address known = directory.orElseThrow().known().get(callsign);
        if (stack.interfaces().stream().anyMatch(each -> each.address()
                .filter(own -> own.address().equals(known))
                .isPresent())) {
            throw new BadInputException("the gateway " + callsign + " is this node itself; name a neighbour");
        }
        return stations.computeIfAbsent(callsign, unused -> new GatewayStation(stack, context, callsign))::address;
    }

    /** Sets the routes even if no address has changed, since a reload may have replaced an interface. */
    private void refresh() {
        look.start(BETWEEN_LOOKS);
        CallsignDirectory.of(stack).ifPresent(directory -> stations.values().forEach(each -> each.follow(directory)));
        gateways.forEach((to, all) -> stack.setStaticRoutes(
                to,
                all.stream()
                        .flatMap(gateway -> gateway.get().stream())
                        .filter(via -> stack.interfaces().stream().anyMatch(each -> each.isOnLink(via)))
                        .toList()));
    }

    private record Provider(List<Route> routes) implements ProtocolProvider {
        static final String NAME = "callsign-routes";

        @Override
        public String name() {
            return NAME;
        }

        @Override
        public String summary() {
            return "Static routes through stations that are named by their callsigns.";
        }

        @Override
        public List<Option<?>> options() {
            return List.of(ROUTES);
        }

        @Override
        public Component create(NetworkStack stack, Options options) {
            return new CallsignRoutes(stack, routes);
        }

        @Override
        public List<?> dependencies(NetworkStack stack, Options options) {
            return List.of();
        }
    }
}
