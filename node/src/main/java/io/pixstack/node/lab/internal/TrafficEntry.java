package io.pixstack.node.lab.internal;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.util.Durations;
import io.pixstack.node.internal.FileKinds;
import io.pixstack.node.internal.ScenarioFiles;
import io.pixstack.sim.internal.ScenarioLimits;
import io.pixstack.sim.internal.ns2.MovementFile;
import io.pixstack.sim.internal.ns2.TrafficFile;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The items under a lab file's {@code traffic}: a flow, some random flows, or the name of an ns-2 file. */
final class TrafficEntry {
    /** The gap of a flow that has only one packet. */
    private static final Duration UNUSED_GAP = Duration.ofMinutes(10);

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
            "udp",
            "The transport, such as udp or keynet.");
    private static final Option<Integer> SIZE =
            Option.of("size", OptionType.integer(0, Integer.MAX_VALUE), 64, "Bytes of payload.");
    private static final Option<Duration> EVERY =
            Option.optional("every", OptionType.DURATION, "The gap between packets. It is needed unless count is 1.");
    private static final Option<Duration> JITTER =
            Option.of("jitter", OptionType.DURATION, Duration.ZERO, "The most by which each gap is longer or shorter.");
    private static final Option<Duration> START =
            Option.of("start", OptionType.DURATION, Duration.ZERO, "When the first packet is sent.");
    private static final Option<Duration> STOP = Option.optional(
            "stop", OptionType.DURATION, "Packets are sent before this time; by default, until the end.");
    private static final Option<Integer> COUNT = Option.optional(
            "count", OptionType.integer(1, Integer.MAX_VALUE), "The most packets that are sent; by default, no limit.");

    static final List<Option<?>> KEYS =
            List.of(FROM, TO, RANDOM_FLOWS, SPREAD, OVER, SIZE, EVERY, JITTER, START, STOP, COUNT);

    private TrafficEntry() {}

    /** Reads the items. An ns-2 file numbers the nodes as the field's movement does, and random flows are among the same nodes. */
    static List<LabSpec.Traffic> parse(
            List<ConfigValue> items, List<String> nodes, LabSpec.@Nullable Field field, Consumer<String> warnings) {
        MovementFile movement = FieldMovement.fileOf(field).orElse(null);
        SortedMap<Integer, String> numbered = new TreeMap<>();
        nodes.forEach(name -> numbered.put(FieldMovement.numberOf(numbered.size(), movement), name));
        List<LabSpec.Traffic> traffic = new ArrayList<>();
        int flows = 0;
        for (ConfigValue item : items) {
            if (item instanceof ConfigValue.Scalar) {
                TrafficFile file = LabFile.follow(item, ScenarioFiles::traffic);
                file.warnings().forEach(warnings);
                file.flows().forEach(flow -> traffic.add(named(flow, numbered)));
                flows += file.flows().size();
            } else {
                LabSpec.Traffic entry = parse(item, nodes);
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
        return Objects.requireNonNullElse(flow.stop(), flow.start());
    }

    private static LabSpec.Traffic parse(ConfigValue written, List<String> nodes) {
        Options entry = Options.parse(written, KEYS);
        if (!entry.has(RANDOM_FLOWS)) {
            if (entry.has(SPREAD)) {
                throw entry.error(SPREAD, "'spread' is for 'random-flows'; give one flow its 'start'");
            }
            return flow(entry, entry.get(FROM), entry.get(TO));
        }
        if (entry.has(FROM) || entry.has(TO)) {
            throw entry.error(RANDOM_FLOWS, "'random-flows' chooses the nodes; remove it, or 'from' and 'to'");
        }
        LabSpec.Flow like = flow(entry, "", "");
        // Flows that start together would also send together ever after.
        Duration gap = entry.find(EVERY).orElse(Duration.ZERO);
        Duration usualSpread =
                like.stop() == null ? gap : Durations.min(gap, like.stop().minus(like.start()));
        return new LabSpec.RandomFlows(
                entry.get(RANDOM_FLOWS), nodes, like, entry.find(SPREAD).orElse(usualSpread));
    }

    private static LabSpec.Flow flow(Options flow, String from, String to) {
        long count = flow.find(COUNT).map(Long::valueOf).orElse(Long.MAX_VALUE);
        if (count > 1 && !flow.has(EVERY)) {
            throw flow.error(
                    EVERY, "'every' is missing; add the gap between packets, such as 30s, or 'count: 1' for one");
        }
        return new LabSpec.Flow(
                from,
                to,
                flow.get(OVER),
                flow.get(SIZE),
                flow.find(EVERY).orElse(UNUSED_GAP),
                flow.get(JITTER),
                flow.get(START),
                flow.find(STOP).orElse(null),
                count,
                flow.location());
    }

    private static LabSpec.Flow named(TrafficFile.Flow flow, SortedMap<Integer, String> nodes) {
        return new LabSpec.Flow(
                name(flow.from(), nodes),
                name(flow.to(), nodes),
                "udp",
                flow.size(),
                flow.every(),
                flow.jitter(),
                flow.start(),
                flow.stop(),
                flow.count(),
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
