package io.pixstack.node;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Location;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Provider;
import io.pixstack.api.util.Text;
import io.pixstack.node.file.FileKinds;
import io.pixstack.node.file.UserFiles;
import io.pixstack.node.file.YAML;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a node is made of: the content of a node file. It holds no state, so any number of nodes can be built from one.
 * Each part has the place at which it was written, or {@link Location#NOWHERE}.
 */
public record NodeSpec(
        String name,
        List<Interface> interfaces,
        List<Part<ProtocolProvider>> protocols,
        List<StaticRoute> routes,
        Location location) {

    /**
     * One interface.
     *
     * @param address its IPv4 address, which may be {@link InterfaceAddress#auto}, or null if it carries no IP
     * @param layers bottom first
     */
    public record Interface(
            String name, @Nullable InterfaceAddress address, List<Part<LayerProvider>> layers, Location location) {
        public Interface {
            layers = List.copyOf(layers);
            if (layers.isEmpty()) {
                throw new BadInputException(
                        location,
                        "the interface " + Text.quote(name) + " has no layers; list them under 'layers', bottom first");
            }
        }
    }

    /**
     * A layer or a protocol, with its options.
     *
     * @param <P> the kind of its provider
     */
    public record Part<P extends Provider>(P provider, Options options, Location location) {
        /**
         * Reads a name, or a name with its options, as in {@code kiss} or {@code {kiss: {air-rate: 9600}}}.
         *
         * @param find gives the provider that has a name
         * @throws BadInputException with the file, the line and the cure
         */
        public static <P extends Provider> Part<P> parse(ConfigValue written, Function<String, P> find) {
            return NodeFile.part(written, find);
        }
    }

    /** A route through a neighbour. Of several to one prefix, the first that works is used. */
    public record StaticRoute(IPv4Prefix to, IPv4Address via, Location location) {}

    public NodeSpec {
        interfaces = List.copyOf(interfaces);
        protocols = List.copyOf(protocols);
        routes = List.copyOf(routes);
        requireDistinct(interfaces, each -> "the interface " + Text.quote(each.name()), Interface::location);
        requireDistinct(
                protocols, each -> "the protocol " + Text.quote(each.provider().name()), Part::location);
        requireOwnPrefixes(interfaces);
        requireDistinct(routes, each -> "a route to " + each.to() + " via " + each.via(), StaticRoute::location);
    }

    /**
     * Reads a node file or a file in a {@link NodeFormat} such as {@code .lnx}. A node that it does not name is named after the file.
     *
     * @throws BadInputException with the file, the line and the cure
     */
    public static NodeSpec read(Path file, Plugins plugins) {
        return read(file, UserFiles.readText(file), plugins);
    }

    /** Reads a file whose text has been read already, as a pipe's can be only once. */
    public static NodeSpec read(Path file, String text, Plugins plugins) {
        Optional<NodeFormat> format = NodeFormat.find(file, text, plugins);
        if (format.isEmpty()) {
            return parse(YAML.parse(text, file.toString()), FileKinds.nameFrom(file), plugins);
        }
        // A format need not say where its parts stand, and a refusal must still name the file.
        Location place = new Location(file.toString(), 0);
        NodeSpec node = place.attempt(() -> format.get().read(file, text, plugins));
        return node.location.equals(Location.NOWHERE)
                ? new NodeSpec(node.name, node.interfaces, node.protocols, node.routes, place)
                : node;
    }

    /**
     * Reads a node that is written inside another file.
     *
     * @param defaultName its name, unless it has a {@code name} key
     * @throws BadInputException with the file, the line and the cure
     */
    public static NodeSpec parse(ConfigValue written, String defaultName, Plugins plugins) {
        return new NodeFile(plugins).parse(written, defaultName);
    }

    /** Starts to describe a node in Java, with the plug-ins on the class path. */
    public static NodeBuilder builder(String name) {
        return builder(name, Plugins.load());
    }

    /** Starts to describe a node in Java. */
    public static NodeBuilder builder(String name, Plugins plugins) {
        return new NodeBuilder(name, plugins);
    }

    /** Returns the same node under another name. */
    public NodeSpec withName(String newName) {
        return new NodeSpec(newName, interfaces, protocols, routes, location);
    }

    /** The route to a prefix leads through only one interface, so the stations on another could not be answered. */
    private static void requireOwnPrefixes(List<Interface> interfaces) {
        Set<InterfaceAddress> seen = new HashSet<>();
        for (Interface each : interfaces) {
            InterfaceAddress address = each.address();
            if (address != null && address.isAuto() && !seen.add(address)) {
                throw new BadInputException(
                        each.location(),
                        "two interfaces take automatic addresses from " + address.prefix()
                                + "; give this one's mesh another prefix, as in 'address: auto 10.77.0.0/16'");
            }
        }
    }

    private static <T> void requireDistinct(List<T> parts, Function<T, String> what, Function<T, Location> where) {
        Set<String> seen = new HashSet<>();
        for (T part : parts) {
            if (!seen.add(what.apply(part))) {
                throw new BadInputException(where.apply(part), what.apply(part) + " is given twice; remove one");
            }
        }
    }

    /** Returns the JSON Schema of node files, in the form of {@link OptionType#schema}. */
    public static Map<String, Object> schema(Plugins plugins) {
        return NodeSchema.of(NodeFile.KEYS, plugins);
    }
}
