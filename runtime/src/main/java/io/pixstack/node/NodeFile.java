package io.pixstack.node;

import static io.pixstack.api.config.OptionType.ANY;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Location;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.config.Schemas;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Provider;
import io.pixstack.api.util.Text;
import io.pixstack.node.file.FileKinds;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The keys of a node file. */
final class NodeFile {

    private static final Option<InterfaceAddress> ADDRESS = Option.optional(
            "address",
            OptionType.scalar("auto, or an address such as 10.44.0.1/24", FileKinds::addressOrAuto),
            "Its IPv4 address with the prefix length, as in 10.44.0.1/24, if it carries IP."
                    + " With auto, it derives one from its callsign, within 10.44.0.0/16 or a prefix that follows the word.");
    private static final Option<List<ConfigValue>> LAYERS = Option.of(
            "layers", OptionType.listOf(ANY.withSchema(NodeSchema.LAYER)), List.of(), "Its layers, bottom first.");

    private static final Option<IPv4Prefix> TO = Option.required(
            "to",
            OptionType.scalar("a prefix such as 10.0.0.0/8", NodeFile::destination),
            "The network that it leads to: a prefix, or default.");
    private static final Option<String> VIA = Option.required(
            "via",
            OptionType.scalar("an IPv4 address or a callsign", NodeFile::gateway),
            "The address or the callsign of a neighbour on one of the node's networks.");

    private static final List<Option<?>> INTERFACE_KEYS = List.of(ADDRESS, LAYERS);
    private static final List<Option<?>> ROUTE_KEYS = List.of(TO, VIA);

    private static final Option<String> NAME = Option.optional(
            "name", FileKinds.NAME, "The node's name; by default, the file's name without its extension.");
    private static final Option<Map<ConfigValue, ConfigValue>> INTERFACES = Option.required(
            "interfaces",
            OptionType.mapOf(ANY, ANY.withSchema(Schemas.group(INTERFACE_KEYS)))
                    .where("a mapping from names to interfaces", all -> true),
            "The node's interfaces, by name.");
    private static final Option<List<ConfigValue>> PROTOCOLS = Option.of(
            "protocols",
            OptionType.listOf(ANY.withSchema(NodeSchema.PROTOCOL)),
            List.of(),
            "The protocols that serve the whole node.");
    private static final Option<List<ConfigValue>> ROUTES = Option.of(
            "routes",
            OptionType.listOf(ANY.withSchema(Schemas.group(ROUTE_KEYS))),
            List.of(),
            "Static routes. Of several to one network, the first that works is used.");

    static final List<Option<?>> KEYS = List.of(FileKinds.VERSION, NAME, INTERFACES, PROTOCOLS, ROUTES);

    private final Plugins plugins;

    NodeFile(Plugins plugins) {
        this.plugins = plugins;
    }

    NodeSpec parse(ConfigValue written, String defaultName) {
        FileKinds.requireKnownVersion(written);
        if (FileKinds.isLab(written)) {
            throw written.error("this is a lab file, not a node file; run it with 'pixstack lab'");
        }
        if (written instanceof ConfigValue.Scalar scalar && scalar.text().isEmpty()) {
            throw written.error("there is nothing here; a node needs at least 'interfaces'");
        }
        Options node = Options.parse(written, KEYS);
        List<NodeSpec.Interface> interfaces = new ArrayList<>();
        node.get(INTERFACES).forEach((name, body) -> interfaces.add(parseInterface(name, body)));
        if (interfaces.isEmpty()) {
            throw node.error(INTERFACES, "there are no interfaces; name at least one, indented under 'interfaces'");
        }
        List<NodeSpec.Part<ProtocolProvider>> protocols =
                new ArrayList<>(parts(node.get(PROTOCOLS), plugins::protocol));
        List<CallsignRoutes.Route> routes =
                node.get(ROUTES).stream().map(NodeFile::parseRoute).toList();
        Set<IPv4Prefix> byCallsign = routes.stream()
                .filter(CallsignRoutes.Route::hasCallsign)
                .map(CallsignRoutes.Route::to)
                .collect(Collectors.toSet());
        if (!byCallsign.isEmpty()) {
            protocols.add(CallsignRoutes.asProtocol(routes.stream()
                    .filter(route -> byCallsign.contains(route.to()))
                    .toList()));
        }
        return new NodeSpec(
                node.find(NAME).orElse(defaultName),
                interfaces,
                protocols,
                routes.stream()
                        .filter(route -> !byCallsign.contains(route.to()))
                        .map(route ->
                                new NodeSpec.StaticRoute(route.to(), IPv4Address.parse(route.via()), route.location()))
                        .toList(),
                written.location());
    }

    private NodeSpec.Interface parseInterface(ConfigValue key, ConfigValue body) {
        String name = FileKinds.NAME.parse(key);
        if (!(body instanceof ConfigValue.Mapping)) {
            throw key.error(
                    "the interface " + Text.quote(name) + " needs 'layers' and 'address' indented under its name");
        }
        Options options = Options.parse(body, INTERFACE_KEYS);
        return new NodeSpec.Interface(
                name, options.find(ADDRESS).orElse(null), parts(options.get(LAYERS), plugins::layer), key.location());
    }

    private static <P extends Provider> List<NodeSpec.Part<P>> parts(
            List<ConfigValue> items, Function<String, P> find) {
        return items.stream().map(item -> part(item, find)).toList();
    }

    static <P extends Provider> NodeSpec.Part<P> part(ConfigValue item, Function<String, P> find) {
        ConfigValue.Entry entry = onlyEntry(item);
        Location location = entry.key().location();
        return location.attempt(() -> {
            P provider = find.apply(entry.key().text());
            return new NodeSpec.Part<>(provider, Options.parse(entry.value(), provider.options()), location);
        });
    }

    private static ConfigValue.Entry onlyEntry(ConfigValue item) {
        if (item instanceof ConfigValue.Scalar name && !name.text().isEmpty()) {
            return new ConfigValue.Entry(name, new ConfigValue.Scalar(name.location(), ""));
        }
        if (!(item instanceof ConfigValue.Mapping mapping) || mapping.entries().isEmpty()) {
            throw item.error("expected a name and its options here, as in '- name: {key: value}'");
        }
        ConfigValue.Entry first = mapping.entries().get(0);
        if (mapping.entries().size() > 1) {
            ConfigValue.Scalar extra = mapping.entries().get(1).key();
            String name = first.key().text();
            // A key from another source was added by a path, as in --set, where there is nothing to indent.
            String cure = extra.location().file().equals(first.key().location().file())
                    ? "indent it further if it is an option, or else start each item with '- '"
                    : "end the key with " + Text.quote(name + "." + extra.text())
                            + " if it is an option, or else set the whole item";
            throw extra.error(Text.quote(extra.text()) + " is in the same item as " + Text.quote(name) + "; " + cure);
        }
        return first;
    }

    private static CallsignRoutes.Route parseRoute(ConfigValue written) {
        Options route = Options.parse(written, ROUTE_KEYS);
        return new CallsignRoutes.Route(route.get(TO), route.get(VIA), written.location());
    }

    private static String gateway(String text) {
        return StationDirectory.looksLikeACallsign(text)
                ? text.toUpperCase(Locale.ROOT)
                : IPv4Address.parse(text).toString();
    }

    private static IPv4Prefix destination(String text) {
        return text.strip().equalsIgnoreCase("default") ? IPv4Prefix.DEFAULT : IPv4Prefix.parse(text);
    }
}
