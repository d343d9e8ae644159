package io.pixstack.node.lab;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.internal.Durations;
import io.pixstack.api.internal.Text;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.internal.FileKinds;
import io.pixstack.sim.media.LinkQuality;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

/** The keys of a lab file, but for those of its events. */
final class LabFile {
    private static final Duration USUAL_DURATION = Duration.ofMinutes(10);
    private static final Duration TIME_AFTER_LAST_EVENT = Duration.ofMinutes(1);

    private static final OptionType<ConfigValue> ANY = OptionType.of("a value", value -> value);
    private static final OptionType<Integer> AMOUNT = OptionType.integer(0, Integer.MAX_VALUE);

    private static final Option<Long> SEED =
            Option.of("seed", OptionType.scalar("a whole number", LabFile::seed), 1L, "decides all that is random");
    private static final Option<Duration> DURATION =
            Option.optional("duration", OptionType.DURATION, "how long the lab runs");
    private static final Option<ConfigValue> NODES = Option.required(
            "nodes", ANY.where("a mapping from names to node files", all -> true), "as in {a: a.yaml, b: b.yaml}");
    private static final Option<List<LabSpec.Link>> LINKS = list("links", LabFile::link, "who reaches whom");
    private static final Option<List<LabSpec.Flow>> TRAFFIC = list("traffic", LabFile::flow, "test datagrams");
    private static final Option<List<LabSpec.Step>> EVENTS = list("events", EventEntry::parse, "what happens when");
    private static final Option<List<LabSpec.Expectation>> EXPECT =
            Option.of("expect", OptionType.of("a mapping", LabFile::expectations), List.of(), "limits on the results");

    private static final Option<List<String>> ENDPOINTS =
            Option.required("endpoints", EventEntry.ENDPOINTS, "the interfaces that it joins");
    private static final Option<Double> LOSS = Option.of("loss", OptionType.FRACTION, 0.0, "the share of frames lost");
    private static final Option<Duration> DELAY = time("delay", "the time that a frame takes to cross");
    private static final Option<Duration> JITTER = time("jitter", "the most by which a time varies");
    private static final Option<Long> RATE =
            Option.of("rate", OptionType.BIT_RATE, LinkQuality.UNLIMITED, "a wire's bits a second");
    private static final Option<Boolean> ONE_WAY =
            Option.of("one-way", OptionType.BOOLEAN, false, "only from the first endpoint to the others");

    private static final Option<String> FROM = Option.required("from", FileKinds.NAME, "the node that sends");
    private static final Option<String> TO =
            Option.required("to", OptionType.scalar("a name", String::strip), "the node that receives");
    private static final Option<String> OVER = Option.of(
            "over", OptionType.scalar("a name", text -> text.strip().toLowerCase(Locale.ROOT)), "udp", "the transport");
    private static final Option<Integer> SIZE = Option.of("size", AMOUNT, 64, "bytes of payload");
    private static final Option<Duration> EVERY =
            Option.optional("every", OptionType.DURATION, "the gap between packets");
    private static final Option<Duration> START = time("start", "when the first is sent");
    private static final Option<Duration> STOP = Option.optional("stop", OptionType.DURATION, "when sending ends");
    private static final Option<Integer> COUNT =
            Option.optional("count", OptionType.integer(1, Integer.MAX_VALUE), "how many are sent");

    private LabFile() {}

    static LabSpec parse(ConfigValue written, Plugins plugins) {
        FileKinds.requireKnownVersion(written);
        if (FileKinds.isNode(written)) {
            throw written.error(
                    "this is a node file, not a lab file; run it with 'pixstack run', or name it under 'nodes' in a lab file");
        }
        Options lab = Options.parse(
                written, List.of(FileKinds.VERSION, SEED, DURATION, NODES, LINKS, TRAFFIC, EVENTS, EXPECT));
        Duration afterLast = Stream.concat(
                        lab.get(EVENTS).stream().map(LabSpec.Step::at),
                        lab.get(TRAFFIC).stream().map(flow -> Objects.requireNonNullElse(flow.stop(), flow.start())))
                .reduce(Duration.ZERO, Durations::max)
                .plus(TIME_AFTER_LAST_EVENT);
        return new LabSpec(
                lab.get(SEED),
                lab.find(DURATION).orElse(Durations.max(USUAL_DURATION, afterLast)),
                nodes(lab.get(NODES), plugins),
                lab.get(LINKS),
                lab.get(TRAFFIC),
                lab.get(EVENTS),
                lab.get(EXPECT));
    }

    private static List<NodeSpec> nodes(ConfigValue written, Plugins plugins) {
        List<NodeSpec> nodes = new ArrayList<>();
        if (written instanceof ConfigValue.Mapping mapping) {
            for (ConfigValue.Entry entry : mapping.entries()) {
                String name = FileKinds.NAME.parse(entry.key());
                nodes.add(node(entry.value(), name, plugins).withName(name));
            }
        } else if (written instanceof ConfigValue.Sequence sequence) {
            sequence.items().forEach(item -> nodes.add(node(item, "node" + (nodes.size() + 1), plugins)));
        }
        if (nodes.isEmpty()) {
            throw written.error("expected the nodes here, each a name and its file, as in {a: a.yaml, b: b.yaml}");
        }
        return nodes;
    }

    private static NodeSpec node(ConfigValue written, String defaultName, Plugins plugins) {
        if (written instanceof ConfigValue.Mapping) {
            return NodeSpec.parse(written, defaultName, plugins);
        }
        Path file = OptionType.PATH.parse(written);
        try {
            return NodeSpec.read(file, plugins);
        } catch (BadInputException e) {
            // If there is no file to look into, the mistake is on the line that names it.
            throw Files.isRegularFile(file) ? e : written.error(String.valueOf(e.getMessage()));
        }
    }

    private static LabSpec.Link link(ConfigValue written) {
        if (written instanceof ConfigValue.Sequence) {
            return new LabSpec.Link(ENDPOINTS.type().parse(written), LinkQuality.PERFECT, written.location());
        }
        if (written instanceof ConfigValue.Scalar) {
            throw written.error("expected a link here, as in '- endpoints: [a:radio, b:radio]'");
        }
        Options link = Options.parse(written, List.of(ENDPOINTS, LOSS, DELAY, JITTER, RATE, ONE_WAY));
        LinkQuality quality =
                new LinkQuality(link.get(LOSS), link.get(DELAY), link.get(JITTER), link.get(RATE), link.get(ONE_WAY));
        return new LabSpec.Link(link.get(ENDPOINTS), quality, link.location(ENDPOINTS));
    }

    private static LabSpec.Flow flow(ConfigValue written) {
        Options flow = Options.parse(written, List.of(FROM, TO, OVER, SIZE, EVERY, JITTER, START, STOP, COUNT));
        long count = flow.find(COUNT).map(Long::valueOf).orElse(Long.MAX_VALUE);
        if (count > 1 && !flow.has(EVERY)) {
            throw written.error("'every' is missing; add the gap between packets, such as 30s, or 'count: 1' for one");
        }
        return new LabSpec.Flow(
                flow.get(FROM),
                flow.get(TO),
                flow.get(OVER),
                flow.get(SIZE),
                flow.find(EVERY).orElse(USUAL_DURATION),
                flow.get(JITTER),
                flow.get(START),
                flow.find(STOP).orElse(null),
                count,
                written.location());
    }

    private static List<LabSpec.Expectation> expectations(ConfigValue written) {
        List<LabSpec.Expectation> all = new ArrayList<>();
        OptionType.mapOf(OptionType.oneOf(Measure.class), ANY)
                .parse(written)
                .forEach((measure, value) ->
                        all.add(new LabSpec.Expectation(measure, limit(measure, value), value.location())));
        return all;
    }

    private static double limit(Measure measure, ConfigValue value) {
        return switch (measure) {
            case DELIVERY_RATIO -> OptionType.FRACTION.parse(value);
            case DELIVERED, DUPLICATES, ROUTING_TRANSMISSIONS -> AMOUNT.parse(value);
            case LATENCY_MEAN, LATENCY_P95 ->
                (double) OptionType.DURATION.parse(value).toNanos() / 1e9;
            case MEAN_HOPS -> OptionType.scalar("a number", LabFile::decimal).parse(value);
        };
    }

    private static double decimal(String text) {
        if (!text.strip().matches("[0-9]{1,9}(\\.[0-9]{1,9})?")) {
            throw new BadInputException(Text.quote(text) + " is not a number; write one such as 2.5");
        }
        return Double.parseDouble(text.strip());
    }

    private static long seed(String text) {
        try {
            return Long.parseLong(text.strip());
        } catch (NumberFormatException e) {
            throw new BadInputException(Text.quote(text) + " cannot be a seed; write a whole number, such as 1");
        }
    }

    private static Option<Duration> time(String name, String summary) {
        return Option.of(name, OptionType.DURATION, Duration.ZERO, summary);
    }

    private static <T> Option<List<T>> list(String name, Function<ConfigValue, T> item, String summary) {
        return Option.of(name, OptionType.listOf(OptionType.of("a mapping", item)), List.of(), summary);
    }
}
