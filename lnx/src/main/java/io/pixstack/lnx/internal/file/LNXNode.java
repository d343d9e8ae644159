package io.pixstack.lnx.internal.file;

import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Location;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Provider;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What one {@code .lnx} file says.
 *
 * @param rip how it routes, or nothing if its routes are static
 */
record LNXNode(
        String name,
        Generation generation,
        List<LNXNode.Interface> interfaces,
        Optional<LNXNode.RIP> rip,
        List<NodeSpec.StaticRoute> routes,
        Location location) {

    private static final int MTU = 1400;

    record Interface(
            String name, InterfaceAddress address, HostPort listen, List<Neighbor> neighbors, Location location) {}

    record Neighbor(IPv4Address address, HostPort socket, Location location) {}

    /**
     * The options of {@code rip}, as written.
     *
     * @param timers by the option's name
     */
    record RIP(
            List<ConfigValue> neighbors,
            List<ConfigValue> originate,
            Map<String, ConfigValue> timers,
            Location location) {
        /** Returns the options of a router that only names those to whom it advertises. */
        static RIP to(List<Neighbor> neighbors, Location location) {
            return new RIP(
                    neighbors.stream()
                            .<ConfigValue>map(each -> scalar(each.location(), each.address()))
                            .toList(),
                    List.of(),
                    Map.of(),
                    location);
        }
    }

    /** Returns an interface of generations 1 to 3, which is known by its number and has one neighbour. */
    static Interface pointToPoint(int number, IPv4Address local, HostPort listen, Neighbor peer) {
        InterfaceAddress address = new InterfaceAddress(local, new IPv4Prefix(peer.address(), 32));
        return new Interface("if" + number, address, listen, List.of(peer), peer.location());
    }

    /** Returns a node of generations 1 to 3, which speaks RIP to every neighbour. */
    static LNXNode router(String name, Generation generation, List<Interface> interfaces, Location location) {
        List<Neighbor> peers =
                interfaces.stream().flatMap(each -> each.neighbors().stream()).toList();
        return new LNXNode(name, generation, interfaces, Optional.of(RIP.to(peers, location)), List.of(), location);
    }

    NodeSpec toSpec(Plugins plugins) {
        return location.attempt(() -> {
            List<NodeSpec.Part<ProtocolProvider>> protocols = new ArrayList<>();
            protocols.add(part(
                    plugins.protocol("ip"),
                    new ConfigValue.Mapping(location)
                            .with("ttl", Integer.toString(generation.ttl))
                            // The course's reference nodes panic on any ICMP.
                            .with("icmp-errors", "echoes")
                            .with("console", generation.console)));
            rip.ifPresent(options -> protocols.add(ripPart(options, plugins)));
            return new NodeSpec(
                    name, interfaces.stream().map(each -> toSpec(each, plugins)).toList(), protocols, routes, location);
        });
    }

    private NodeSpec.Part<ProtocolProvider> ripPart(RIP options, Plugins plugins) {
        Location at = options.location();
        ConfigValue.Mapping written = new ConfigValue.Mapping(at)
                .with("dialect", generation.ripDialect)
                .with("neighbors", new ConfigValue.Sequence(at, options.neighbors()));
        if (!options.originate().isEmpty()) {
            written = written.with("originate", new ConfigValue.Sequence(at, options.originate()));
        }
        for (Map.Entry<String, ConfigValue> timer : options.timers().entrySet()) {
            written = written.with(timer.getKey(), timer.getValue());
        }
        return part(plugins.protocol("rip"), written);
    }

    private static NodeSpec.Interface toSpec(Interface written, Plugins plugins) {
        Location at = written.location();
        List<ConfigValue.Entry> neighbors = written.neighbors().stream()
                .map(each -> new ConfigValue.Entry(
                        scalar(each.location(), each.address()), scalar(each.location(), each.socket())))
                .toList();
        ConfigValue.Mapping options = new ConfigValue.Mapping(at)
                .with("listen", written.listen().toString())
                .with("neighbors", new ConfigValue.Mapping(at, neighbors))
                .with("mtu", Integer.toString(MTU));
        return new NodeSpec.Interface(
                written.name(), written.address(), List.of(part(plugins.layer("udp"), options)), at);
    }

    private static <P extends Provider> NodeSpec.Part<P> part(P provider, ConfigValue.Mapping options) {
        return new NodeSpec.Part<>(provider, Options.parse(options, provider.options()), options.location());
    }

    private static ConfigValue.Scalar scalar(Location at, Object value) {
        return new ConfigValue.Scalar(at, value.toString());
    }
}
