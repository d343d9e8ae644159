package io.pixstack.node;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Provider;
import io.pixstack.api.util.Text;
import io.pixstack.node.file.FileKinds;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Says in Java what a node file says. {@link NodeSpec#builder} gives one.
 *
 * <pre>{@code
 * NodeSpec spec = NodeSpec.builder("gateway")
 *         .addInterface("lan", InterfaceAddress.parse("192.0.2.1/24"))
 *         .layer("ethernet", Options.NONE.with(EthernetProtocol.DEVICE, "eth0"))
 *         .protocol("ospf")
 *         .build();
 * }</pre>
 *
 * <p>A wrong name or option is refused at once, with {@link BadInputException}.
 */
public final class NodeBuilder {
    private record Draft(String name, @Nullable InterfaceAddress address, List<NodeSpec.Part<LayerProvider>> layers) {}

    private final String name;
    private final Plugins plugins;
    private final List<Draft> interfaces = new ArrayList<>();
    private final List<NodeSpec.Part<ProtocolProvider>> protocols = new ArrayList<>();
    private final List<NodeSpec.StaticRoute> routes = new ArrayList<>();

    NodeBuilder(String name, Plugins plugins) {
        this.name = FileKinds.NAME.parse(name);
        this.plugins = plugins;
    }

    /** Starts an interface that carries no IP. Its layers follow. */
    public NodeBuilder addInterface(String interfaceName) {
        return start(interfaceName, null);
    }

    /** Starts an interface, whose address may be {@link InterfaceAddress#AUTO}. Its layers follow. */
    public NodeBuilder addInterface(String interfaceName, InterfaceAddress address) {
        return start(interfaceName, FileKinds.addressOrAuto(address.toString()));
    }

    /** Puts a layer, with its defaults, on top of the latest interface. */
    public NodeBuilder layer(String layerName) {
        return layer(layerName, Options.NONE);
    }

    /** Puts a layer on top of the latest interface. */
    public NodeBuilder layer(String layerName, Options options) {
        if (interfaces.isEmpty()) {
            throw new BadInputException(
                    "the layer " + Text.quote(layerName) + " has no interface; call addInterface first");
        }
        interfaces.get(interfaces.size() - 1).layers().add(part(plugins.layer(layerName), options));
        return this;
    }

    /** Adds a protocol that serves the whole node, with its defaults. */
    public NodeBuilder protocol(String protocolName) {
        return protocol(protocolName, Options.NONE);
    }

    /** Adds a protocol that serves the whole node. */
    public NodeBuilder protocol(String protocolName, Options options) {
        protocols.add(part(plugins.protocol(protocolName), options));
        return this;
    }

    /** Adds a static route through a neighbour. */
    public NodeBuilder route(IPv4Prefix to, IPv4Address via) {
        routes.add(new NodeSpec.StaticRoute(to, via, Location.NOWHERE));
        return this;
    }

    /** Returns the node so far. Whether its layers fit together is known when it is started or checked. */
    public NodeSpec build() {
        if (interfaces.isEmpty()) {
            throw new BadInputException("the node " + Text.quote(name) + " has no interfaces; call addInterface");
        }
        List<NodeSpec.Interface> finished = interfaces.stream()
                .map(draft -> new NodeSpec.Interface(draft.name(), draft.address(), draft.layers(), Location.NOWHERE))
                .toList();
        return new NodeSpec(name, finished, protocols, routes, Location.NOWHERE);
    }

    private NodeBuilder start(String interfaceName, @Nullable InterfaceAddress address) {
        interfaces.add(new Draft(FileKinds.NAME.parse(interfaceName), address, new ArrayList<>()));
        return this;
    }

    private static <P extends Provider> NodeSpec.Part<P> part(P provider, Options options) {
        try {
            options.check(provider.options());
        } catch (BadInputException e) {
            throw new BadInputException(provider.name() + ": " + e.getMessage());
        }
        return new NodeSpec.Part<>(provider, options, Location.NOWHERE);
    }
}
