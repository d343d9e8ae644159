package io.pixstack.node.lab.file;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Location;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.config.Schemas;
import io.pixstack.api.util.Text;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.FileKinds;
import io.pixstack.node.file.YAML;
import io.pixstack.node.lab.internal.network.NodeTemplate;
import io.pixstack.node.lab.internal.ns2.MovementFile;
import io.pixstack.node.lab.internal.ns2.ScenarioFiles;
import io.pixstack.node.lab.internal.ns2.ScenarioLimits;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.sim.media.Field;
import io.pixstack.sim.media.PropagationProvider;
import io.pixstack.sim.media.WiFiOptions;
import io.pixstack.sim.motion.Movement;
import io.pixstack.sim.motion.Position;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The {@code field} key of a lab file: who is on the field, and where. */
final class FieldEntry {
    /** The node that a field is made of unless it names another: DSR at the IP layer, on 802.11. */
    private static final String USUAL_TEMPLATE =
            "{interfaces: {wifi: {address: 10.0.0.1/16, layers: [{ethernet: {device: wlan0}}]}}, protocols: [{dsr: {}}]}";

    private static final OptionType<Integer> COUNT = OptionType.integer(1, ScenarioLimits.NODES);

    private static final Option<ConfigValue> NODES = Option.optional(
            "nodes",
            OptionType.ANY.withSchema(Schemas.anyOf(COUNT.schema(), Schemas.array(Schemas.SCALAR))),
            "How many nodes to make, or a list of the lab's own.");
    private static final Option<ConfigValue> TEMPLATE = Option.optional(
            "template", LabTypes.NODE, "The node to copy: a node file or its content. By default, DSR on 802.11.");
    private static final Option<Map<ConfigValue, Position>> POSITIONS = Option.of(
            "positions",
            OptionType.mapOf(
                    OptionType.ANY,
                    OptionType.of("a position", FieldEntry::position)
                            .withSchema(
                                    Map.of("type", "array", "items", Schemas.SCALAR, "minItems", 2, "maxItems", 2))),
            Map.of(),
            "Nodes that stand still, as name: [X, Y]. It overrides the layout, or adds nodes.");
    private static final Option<Double> RANGE = Option.of(
            "range", Field.DISTANCE, LabSpec.Field.DEFAULT_RANGE, "How far a frame is usually received, in metres.");

    private static final Option<ConfigValue> PROPAGATION = Option.optional(
            "propagation",
            LabTypes.PART,
            "How signals weaken: two-ray (the default), log-distance or a plug-in's model, as a name or a name with its options.");

    private static final Option<Options> WIFI = Option.of(
            WiFiOptions.MEDIUM, OptionType.group(WiFiOptions.ALL), Options.NONE, "How the 802.11 adapters work.");

    static final List<Option<?>> KEYS = Stream.concat(
                    Stream.<Option<?>>of(NODES, TEMPLATE, POSITIONS, RANGE, PROPAGATION, WIFI), Layouts.KEYS.stream())
            .toList();

    private final Options keys;
    private final Plugins plugins;
    private final List<NodeSpec> nodes;
    private final Set<String> known = new LinkedHashSet<>();
    private final boolean makesNodes;
    private final Map<String, Integer> indexes = new HashMap<>();
    private final List<String> endpoints = new ArrayList<>();
    private @Nullable NodeTemplate template;

    private FieldEntry(ConfigValue written, List<NodeSpec> nodes, Plugins plugins) {
        this.keys = Options.parse(written, KEYS);
        this.plugins = plugins;
        this.nodes = nodes;
        nodes.forEach(node -> known.add(node.name()));
        makesNodes = nodes.isEmpty() || keys.has(TEMPLATE);
    }

    /** Reads a field, and adds the nodes that it makes to the lab's own {@code nodes}. */
    static LabSpec.Field parse(ConfigValue written, List<NodeSpec> nodes, Plugins plugins, Consumer<String> warnings) {
        return new FieldEntry(written, nodes, plugins).field(warnings);
    }

    static Optional<Options> wifi(ConfigValue field) {
        return FileKinds.find(field, WIFI.name()).map(WIFI.type()::parse);
    }

    static ConfigValue usualTemplate(Location place) {
        return YAML.parseTyped(USUAL_TEMPLATE, place);
    }

    /** Returns the name of an endpoint's node. */
    static String nodeOf(String endpoint) {
        int colon = endpoint.indexOf(':');
        return (colon < 0 ? endpoint : endpoint.substring(0, colon)).strip();
    }

    private LabSpec.Field field(Consumer<String> warnings) {
        double range = keys.get(RANGE);
        // A wrong sense range is refused even on a field of radios.
        WiFiOptions.senseRange(keys.get(WIFI), range);

        MovementFile file = null;
        if (Layouts.isGiven(keys)) {
            file = keys.has(Layouts.MOVEMENT)
                    ? LabKeys.follow(keys.get(Layouts.MOVEMENT), ScenarioFiles::movement)
                    : null;
            addLaidOut(file, warnings);
        } else if (keys.has(NODES) || keys.get(POSITIONS).isEmpty()) {
            throw keys.error(
                    NODES,
                    "nothing places the field's nodes; add 'line', 'grid', 'random' or 'movement', or give only 'positions'");
        }
        int laidOut = endpoints.size();
        Movement layout = file != null ? file : Layouts.generate(keys, laidOut, range);
        SortedMap<Integer, Position> pinned = pin();
        if (keys.has(TEMPLATE) && template == null) {
            throw keys.error(
                    TEMPLATE, "no node is made from this template; remove it, or write a number under 'nodes'");
        }
        return new LabSpec.Field(
                endpoints, new FieldMovement(layout, laidOut, pinned), range, propagation(), keys.location());
    }

    private NodeSpec.Part<PropagationProvider> propagation() {
        return NodeSpec.Part.parse(
                keys.find(PROPAGATION).orElse(new ConfigValue.Scalar(keys.location(), PropagationProvider.DEFAULT)),
                name -> plugins.named(PropagationProvider.class, "propagation", name));
    }

    private void addLaidOut(@Nullable MovementFile file, Consumer<String> warnings) {
        ConfigValue wanted = keys.find(NODES).orElse(null);
        if (wanted instanceof ConfigValue.Sequence list && !list.items().isEmpty()) {
            list.items().forEach(item -> add(own(item), item.location()));
        } else if (wanted != null) {
            makeNumbered(COUNT.parse(wanted), file);
        } else if (!makesNodes) {
            nodes.forEach(node -> add(node.name(), keys.location()));
        } else if (file != null) {
            makeNumbered(file.tracks().size(), file);
        } else {
            throw keys.error(NODES, "the field's 'nodes' is missing; add how many to make, as in 'nodes: 20'");
        }
        if (file != null) {
            file.warnings().forEach(warnings);
            String counts = "the field has " + endpoints.size() + " nodes and its movement file has "
                    + file.tracks().size();
            if (endpoints.size() > file.tracks().size()) {
                throw keys.error(NODES, counts + "; put no more than that under the field's 'nodes'");
            }
            if (endpoints.size() < file.tracks().size()) {
                warnings.accept(keys.location(NODES).message(counts + ", so the rest are left out"));
            }
        }
    }

    private SortedMap<Integer, Position> pin() {
        SortedMap<Integer, Position> pinned = new TreeMap<>();
        keys.get(POSITIONS).forEach((key, position) -> {
            String endpoint = OptionType.TEXT.parse(key).strip();
            String name = nodeOf(endpoint);
            if (!indexes.containsKey(name)) {
                add(makesNodes && !known.contains(name) ? make(FileKinds.NAME.parse(key)) : own(key), key.location());
            }
            int index = requireNonNull(indexes.get(name));
            if (pinned.put(index, position) != null) {
                throw key.error(Text.quote(name) + " has two positions; remove one");
            }
            if (!endpoint.equals(name)) {
                endpoints.set(index, endpoint);
            }
        });
        return pinned;
    }

    private void makeNumbered(int count, @Nullable MovementFile file) {
        for (int i = 0; i < count; i++) {
            String name = "n" + FieldMovement.numberOf(i, file);
            if (known.contains(name)) {
                throw keys.error(NODES, "the field makes a node named " + name + ", and the lab has one; rename that");
            }
            add(make(name), keys.location());
        }
    }

    /** Makes a node, and returns its endpoint on the field. */
    private String make(String name) {
        if (template == null) {
            ConfigValue written = keys.find(TEMPLATE).orElseGet(() -> usualTemplate(keys.location()));
            template = new NodeTemplate(LabKeys.node(written, name, plugins), plugins);
        }
        NodeSpec node = template.next(name);
        nodes.add(node);
        known.add(name);
        return NodeTemplate.endpointOf(node);
    }

    private String own(ConfigValue written) {
        if (!(written instanceof ConfigValue.Scalar endpoint)) {
            throw written.error("expected a node here; write it as node or node:interface, with no space");
        }
        String name = nodeOf(endpoint.text());
        if (!known.contains(name)) {
            throw written.error("unknown node " + Text.quote(name) + "; " + Text.suggest(name, known));
        }
        return endpoint.text().strip();
    }

    private void add(String endpoint, Location location) {
        if (endpoints.size() == ScenarioLimits.NODES) {
            throw new BadInputException(
                    location, "this is past the limit of " + ScenarioLimits.NODES + " nodes; use fewer");
        }
        if (indexes.putIfAbsent(nodeOf(endpoint), endpoints.size()) != null) {
            throw new BadInputException(location, Text.quote(nodeOf(endpoint)) + " is on the field twice; remove one");
        }
        endpoints.add(endpoint);
    }

    private static Position position(ConfigValue written) {
        if (written instanceof ConfigValue.Sequence pair && pair.items().size() == 2) {
            return new Position(
                    OptionType.LENGTH.parse(pair.items().get(0)),
                    OptionType.LENGTH.parse(pair.items().get(1)));
        }
        throw written.error("expected a position here, as in [200m, 1.5km]");
    }
}
