package io.pixstack.node.lab.spec;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.config.Options;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.lab.workload.Workload;
import io.pixstack.sim.LinkQuality;
import io.pixstack.sim.media.PropagationProvider;
import io.pixstack.sim.motion.Movement;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a lab is made of: the content of a lab file, or of any other description of a network. It never changes, so any
 * number of labs can be built from one. Each part has the place at which it was written, or {@link Location#NOWHERE}.
 * Whether the parts fit is found when a lab is built.
 */
public final class LabSpec {
    /** A lab of nothing, for ten minutes, with seed 1. Start from it, with the methods whose names begin with {@code with}. */
    public static final LabSpec EMPTY = new LabSpec();

    /**
     * Interfaces that reach each other.
     *
     * @param endpoints each {@code node:interface}, or just the name of a node that has one interface
     */
    public record Link(List<String> endpoints, LinkQuality quality, Location location) {
        public Link {
            endpoints = List.copyOf(endpoints);
        }
    }

    /**
     * Nodes that have positions, and hear each other while they are within range. An Ethernet interface on a field is an
     * 802.11 adapter in ad hoc mode; a radio stays a radio.
     *
     * @param endpoints for each node on it, {@code node:interface}, or just its name if it has one interface
     * @param movement gives a track for each endpoint, in their order
     * @param range the metres within which a frame can be received, as far as the propagation heeds it
     */
    public record Field(
            List<String> endpoints,
            Movement movement,
            double range,
            NodeSpec.Part<PropagationProvider> propagation,
            Location location) {
        /** The range of ns-2's classic radio. */
        public static final double DEFAULT_RANGE = 250;

        public Field {
            endpoints = List.copyOf(endpoints);

            if (!(range > 0)) {
                throw new BadInputException(location, "the range must be more than zero");
            }
        }
    }

    /** One flow, or several. */
    public sealed interface Traffic {
        Location location();
    }

    /**
     * Traffic from one node to another.
     *
     * @param to a node's name, or one of its addresses
     * @param over the name of a transport, or of a protocol of streams, such as {@code udp} or {@code tcp}
     * @param stop the time before which the last packet is sent, or null for the lab's duration
     */
    public record Flow(
            String from,
            String to,
            String over,
            Workload workload,
            Duration start,
            @Nullable Duration stop,
            Location location)
            implements Traffic {
        /** The transport of a flow that names none. */
        public static final String DEFAULT_TRANSPORT = "udp";

        public Flow {
            if (start.isNegative()) {
                throw new BadInputException(location, "'start' cannot be negative");
            }
            if (stop != null && stop.compareTo(start) <= 0) {
                throw new BadInputException(
                        location, "'stop' must be later than 'start'; both count from the start of the lab");
            }
        }
    }

    /**
     * Flows between pairs of nodes that the seed chooses. No pair is chosen twice in one direction.
     *
     * @param among the names of the nodes to choose from
     * @param like what each flow is, but for its ends
     * @param spread the most by which each starts later than {@code like}
     */
    public record RandomFlows(int flows, List<String> among, Flow like, Duration spread) implements Traffic {
        public RandomFlows {
            among = List.copyOf(among);
            long pairs = among.size() * (among.size() - 1L);
            if (flows > pairs) {
                throw new BadInputException(
                        like.location(), "the nodes make only " + pairs + " pairs; ask for no more flows than that");
            }
            if (like.stop() != null && like.start().plus(spread).compareTo(like.stop()) > 0) {
                throw new BadInputException(
                        like.location(), "some of these flows would start after their 'stop'; shorten 'spread'");
            }
        }

        @Override
        public Location location() {
            return like.location();
        }
    }

    /** One of the lab's events: something done at a time. */
    public record Step(Duration at, Action action, Location location) {}

    /** What an event does. A lab takes only the kinds that are declared here, and a later release may add more. */
    public interface Action {}

    /**
     * Runs a console command on a node.
     *
     * @param mustSucceed whether the command is expected to succeed or to fail, or null if either will do
     */
    public record Run(String node, String command, @Nullable Boolean mustSucceed) implements Action {}

    /** Cuts the links among some endpoints. A node's name stands for all its interfaces. */
    public record Cut(List<String> endpoints) implements Action {
        public Cut {
            endpoints = List.copyOf(endpoints);
        }
    }

    /** Undoes a {@link Cut}. */
    public record Restore(List<String> endpoints) implements Action {
        public Restore {
            endpoints = List.copyOf(endpoints);
        }
    }

    /** Cuts a node's power. */
    public record Stop(String node) implements Action {}

    /** Starts a stopped node afresh. */
    public record Start(String node) implements Action {}

    /** A limit on one figure of the results. */
    public record Expectation(Measure measure, double limit, Location location) {}

    // Only a fresh copy is ever changed, before it is returned.
    private long seed = 1;
    private Duration duration = Duration.ofMinutes(10);
    private List<NodeSpec> nodes = List.of();
    private List<Link> links = List.of();
    private @Nullable Field field;
    private Map<String, Options> media = Map.of();
    private List<Traffic> traffic = List.of();
    private List<Step> events = List.of();
    private List<Expectation> expectations = List.of();
    private List<String> warnings = List.of();
    private List<Path> files = List.of();

    private LabSpec() {}

    /** Returns what decides all that is random. */
    public long seed() {
        return seed;
    }

    /** Returns when flows and a whole run end. */
    public Duration duration() {
        return duration;
    }

    public List<NodeSpec> nodes() {
        return nodes;
    }

    public List<Link> links() {
        return links;
    }

    /** Returns the nodes that hear each other by distance, if any do. */
    public Optional<Field> field() {
        return Optional.ofNullable(field);
    }

    /** Returns the options of each medium that has been given any, by the medium's name. */
    public Map<String, Options> media() {
        return media;
    }

    public List<Traffic> traffic() {
        return traffic;
    }

    public List<Step> events() {
        return events;
    }

    public List<Expectation> expectations() {
        return expectations;
    }

    /** Returns what its reader found that is allowed but probably not meant. */
    public List<String> warnings() {
        return warnings;
    }

    /** Returns all the traffic's flows, with the random ones as this seed draws them. */
    public List<Flow> flows() {
        return FlowDraw.all(traffic, seed);
    }

    /** Returns the files that it was read from, which no output may replace. */
    public List<Path> files() {
        Stream<Location> places = Stream.concat(
                nodes.stream().map(NodeSpec::location), traffic.stream().map(Traffic::location));
        return Stream.concat(
                        places.map(Location::file)
                                .distinct()
                                .filter(name -> !name.isEmpty())
                                .map(Path::of),
                        files.stream())
                .distinct()
                .toList();
    }

    public LabSpec withSeed(long value) {
        return changed(copy -> copy.seed = value);
    }

    public LabSpec withDuration(Duration value) {
        if (value.isNegative()) {
            throw new BadInputException("a lab's duration cannot be negative");
        }
        return changed(copy -> copy.duration = value);
    }

    public LabSpec withNodes(List<NodeSpec> value) {
        return changed(copy -> copy.nodes = List.copyOf(value));
    }

    public LabSpec withLinks(List<Link> value) {
        return changed(copy -> copy.links = List.copyOf(value));
    }

    public LabSpec withField(Field value) {
        return changed(copy -> copy.field = value);
    }

    public LabSpec withMedia(Map<String, Options> value) {
        return changed(copy -> copy.media = Map.copyOf(value));
    }

    public LabSpec withTraffic(List<? extends Traffic> value) {
        return changed(copy -> copy.traffic = List.copyOf(value));
    }

    public LabSpec withEvents(List<Step> value) {
        return changed(copy -> copy.events = List.copyOf(value));
    }

    public LabSpec withExpectations(List<Expectation> value) {
        return changed(copy -> copy.expectations = List.copyOf(value));
    }

    public LabSpec withWarnings(List<String> value) {
        return changed(copy -> copy.warnings = List.copyOf(value));
    }

    /** Returns this lab with the files that it was read from, beside those in which its nodes and flows are written. */
    public LabSpec withFiles(List<Path> value) {
        return changed(copy -> copy.files = List.copyOf(value));
    }

    private LabSpec changed(Consumer<LabSpec> change) {
        LabSpec copy = new LabSpec();
        copy.seed = seed;
        copy.duration = duration;
        copy.nodes = nodes;
        copy.links = links;
        copy.field = field;
        copy.media = media;
        copy.traffic = traffic;
        copy.events = events;
        copy.expectations = expectations;
        copy.warnings = warnings;
        copy.files = files;
        change.accept(copy);
        return copy;
    }
}
