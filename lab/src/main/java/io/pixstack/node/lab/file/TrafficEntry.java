package io.pixstack.node.lab.file;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.config.Schemas;
import io.pixstack.api.util.Durations;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.FileKinds;
import io.pixstack.node.lab.internal.ns2.FTP;
import io.pixstack.node.lab.internal.ns2.MovementFile;
import io.pixstack.node.lab.internal.ns2.ScenarioFiles;
import io.pixstack.node.lab.internal.ns2.ScenarioLimits;
import io.pixstack.node.lab.internal.ns2.TrafficFile;
import io.pixstack.node.lab.spec.LabSpec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The items under a lab file's {@code traffic}: a flow, some random flows, or the name of an ns-2 file. */
final class TrafficEntry {

    private static final Option<String> FROM = Option.optional("from", FileKinds.NAME, "The node that sends.");
    private static final Option<String> TO = Option.optional(
            "to", OptionType.scalar("a name", String::strip), "The node that receives, or one of its addresses.");
    private static final Option<Integer> RANDOM_FLOWS = Option.optional(
            "random-flows",
            OptionType.integer(1, ScenarioLimits.FLOWS),
            "In place of from and to: how many different ordered pairs of nodes to draw.");
    private static final Option<Duration> SPREAD = Option.optional(
            "spread", OptionType.DURATION, "Each random flow starts within this time of start; by default, one gap.");
    private static final Option<String> OVER = Option.of(
            "over",
            OptionType.scalar("a name", text -> text.strip().toLowerCase(Locale.ROOT)),
            LabSpec.Flow.DEFAULT_TRANSPORT,
            "The transport, such as udp, tcp or keynet.");
    private static final Option<Duration> START =
            Option.of("start", OptionType.DURATION, Duration.ZERO, "When the first packet is sent.");
    private static final Option<Duration> STOP = Option.optional(
            "stop", OptionType.DURATION, "Packets are sent before this time; by default, until the end.");
    private static final List<Option<?>> KEYS = Stream.of(
                    List.<Option<?>>of(FROM, TO, RANDOM_FLOWS, SPREAD, OVER),
                    WorkloadEntry.OPTIONS,
                    List.<Option<?>>of(START, STOP, WorkloadEntry.WORKLOAD))
            .flatMap(List::stream)
            .toList();

    static final Map<String, Object> SCHEMA = Schemas.anyOf(Schemas.SCALAR, Schemas.group(KEYS));

    private TrafficEntry() {}

    /** Reads the items. An ns-2 file numbers the nodes as the field's movement does, and random flows are among the same nodes. */
    static List<LabSpec.Traffic> parse(
            List<ConfigValue> items,
            List<String> nodes,
            @Nullable MovementFile movement,
            Plugins plugins,
            Consumer<String> warnings) {
        SortedMap<Integer, String> numbered = new TreeMap<>();
        nodes.forEach(name -> numbered.put(FieldMovement.numberOf(numbered.size(), movement), name));
        List<LabSpec.Traffic> traffic = new ArrayList<>();
        int flows = 0;
        for (ConfigValue item : items) {
            if (item instanceof ConfigValue.Scalar) {
                TrafficFile file = LabKeys.follow(item, ScenarioFiles::traffic);
                file.warnings().forEach(warnings);
                file.flows().forEach(flow -> traffic.add(named(flow, numbered)));
                flows += file.flows().size();
            } else {
                LabSpec.Traffic entry = item.location().attempt(() -> parse(item, nodes, plugins));
                traffic.add(entry);
                flows += entry instanceof LabSpec.RandomFlows random ? random.flows() : 1;
            }
            if (flows > ScenarioLimits.FLOWS) {
                throw item.error("this is past the limit of " + ScenarioLimits.FLOWS + " flows; use fewer");
            }
        }
        return traffic;
    }

    /** Returns the latest time that an item names. */
    static Duration lastTime(LabSpec.Traffic traffic) {
        if (traffic instanceof LabSpec.RandomFlows random) {
            return Durations.max(lastTime(random.like()), random.like().start().plus(random.spread()));
        }
        LabSpec.Flow flow = (LabSpec.Flow) traffic;
        Duration lastOrder = flow.workload() instanceof FTP ftp
                ? ftp.batches().get(ftp.batches().size() - 1).after()
                : Duration.ZERO;
        return Objects.requireNonNullElse(flow.stop(), flow.start().plus(lastOrder));
    }

    private static LabSpec.Traffic parse(ConfigValue written, List<String> nodes, Plugins plugins) {
        Options entry = Options.parse(written, KEYS);
        if (!entry.has(RANDOM_FLOWS)) {
            if (entry.has(SPREAD)) {
                throw entry.error(SPREAD, "'spread' is for 'random-flows'; give one flow its 'start'");
            }
            return flow(entry, plugins, entry.get(FROM), entry.get(TO));
        }
        if (entry.has(FROM) || entry.has(TO)) {
            throw entry.error(RANDOM_FLOWS, "'random-flows' chooses the nodes; remove it, or 'from' and 'to'");
        }
        LabSpec.Flow like = flow(entry, plugins, "", "");
        // Flows that start together would also send together ever after.
        Duration gap = like.workload().usualGap();
        Duration usualSpread =
                like.stop() == null ? gap : Durations.min(gap, like.stop().minus(like.start()));
        return new LabSpec.RandomFlows(
                entry.get(RANDOM_FLOWS), nodes, like, entry.find(SPREAD).orElse(usualSpread));
    }

    private static LabSpec.Flow flow(Options flow, Plugins plugins, String from, String to) {
        return new LabSpec.Flow(
                from,
                to,
                flow.get(OVER),
                WorkloadEntry.parse(flow, flow.get(OVER), plugins),
                flow.get(START),
                flow.find(STOP).orElse(null),
                flow.location());
    }

    private static LabSpec.Flow named(TrafficFile.Flow flow, SortedMap<Integer, String> nodes) {
        return new LabSpec.Flow(
                name(flow.from(), nodes),
                name(flow.to(), nodes),
                flow.over(),
                flow.workload(),
                flow.start(),
                flow.stop(),
                flow.location());
    }

    private static String name(TrafficFile.End end, SortedMap<Integer, String> nodes) {
        String name = nodes.get(end.node());
        if (name == null) {
            throw new BadInputException(
                    end.location(),
                    "there is no node " + end.node() + ": the nodes are "
                            + (nodes.isEmpty() ? "none" : nodes.firstKey() + " to " + nodes.lastKey())
                            + (nodes.isEmpty() || nodes.lastKey() - nodes.firstKey() < nodes.size()
                                    ? ""
                                    : ", with gaps")
                            + "; use traffic and movement that were made for the same number of nodes");
        }
        return name;
    }
}
