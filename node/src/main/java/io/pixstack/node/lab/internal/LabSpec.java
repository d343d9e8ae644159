package io.pixstack.node.lab.internal;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Location;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.util.Text;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.internal.FileSchemas;
import io.pixstack.node.internal.ScenarioFiles;
import io.pixstack.node.internal.UserFiles;
import io.pixstack.node.internal.YAML;
import io.pixstack.node.internal.lnx.CourseFile;
import io.pixstack.node.internal.lnx.CourseNetwork;
import io.pixstack.sim.LinkQuality;
import io.pixstack.sim.internal.media.WiFiSettings;
import io.pixstack.sim.internal.motion.Movement;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a lab is made of: the content of a lab file, or of any other description of a network. It holds no state. Each
 * part has the place at which it was written, or {@link Location#NOWHERE}; a {@link Simulation} checks that the parts fit.
 *
 * @param field the nodes that hear each other by distance, or null if there are none
 * @param warnings what its reader found that is allowed but probably not meant
 */
public record LabSpec(
        long seed,
        Duration duration,
        List<NodeSpec> nodes,
        List<Link> links,
        List<Traffic> traffic,
        List<Step> events,
        List<Expectation> expectations,
        @Nullable Field field,
        List<String> warnings) {

    public static final Duration USUAL_DURATION = Duration.ofMinutes(10);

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
     * @param range the metres within which a frame can be received
     */
    public record Field(List<String> endpoints, Movement movement, double range, WiFiSettings wifi, Location location) {
        public Field {
            endpoints = List.copyOf(endpoints);
        }
    }

    /** One flow, or several. */
    public sealed interface Traffic {
        Location location();
    }

    /**
     * Datagrams from one node to another.
     *
     * @param to a node's name, or one of its addresses
     * @param over the name of a transport, such as {@code udp}
     * @param size bytes of payload
     * @param jitter the most by which each gap is longer or shorter than {@code every}
     * @param stop the time before which the last is sent, or null for the lab's duration
     * @param count the most that are sent
     */
    public record Flow(
            String from,
            String to,
            String over,
            int size,
            Duration every,
            Duration jitter,
            Duration start,
            @Nullable Duration stop,
            long count,
            Location location)
            implements Traffic {
        public Flow {
            if (every.isNegative() || every.isZero()) {
                throw new BadInputException(location, "'every' must be longer than zero, such as 30s");
            }
            if (jitter.isNegative() || jitter.compareTo(every) > 0) {
                throw new BadInputException(
                        location, "'jitter' must be from zero to 'every', which is " + Text.duration(every));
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

    /** What an event does. */
    public sealed interface Action {}

    /**
     * Runs a console command on a node.
     *
     * @param mustSucceed whether the command is expected to succeed or to fail, or null if either will do
     */
    public record Run(String node, String command, @Nullable Boolean mustSucceed) implements Action {}

    /** Cuts the links among some endpoints. A node's name stands for all its interfaces. */
    public record Cut(List<String> endpoints) implements Action {}

    /** Undoes a {@link Cut}. */
    public record Restore(List<String> endpoints) implements Action {}

    /** Cuts a node's power. */
    public record Stop(String node) implements Action {}

    /** Starts a stopped node afresh. */
    public record Start(String node) implements Action {}

    /** A limit on one figure of the results. */
    public record Expectation(Measure measure, double limit, Location location) {}

    public LabSpec {
        nodes = List.copyOf(nodes);
        links = List.copyOf(links);
        traffic = List.copyOf(traffic);
        events = List.copyOf(events);
        expectations = List.copyOf(expectations);
        warnings = List.copyOf(warnings);
    }

    /** Describes a lab with nothing to warn of. */
    public LabSpec(
            long seed,
            Duration duration,
            List<NodeSpec> nodes,
            List<Link> links,
            List<? extends Traffic> traffic,
            List<Step> events,
            List<Expectation> expectations) {
        this(seed, duration, nodes, links, List.copyOf(traffic), events, expectations, null, List.of());
    }

    /**
     * Reads a lab file and the node files that it names, a {@code .net} or {@code .json} topology, or a folder of {@code
     * .lnx} files.
     *
     * @throws BadInputException with the file, the line and the cure
     */
    public static LabSpec read(Path file, Plugins plugins) {
        if (Files.isDirectory(file)) {
            return CourseNetwork.read(file, plugins);
        }
        if (ScenarioFiles.recognise(file).isPresent()) {
            throw new BadInputException(
                    new Location(file.toString(), 0),
                    "this is an ns-2 scenario file, not a lab file; give it as --movement FILE --traffic FILE");
        }
        String text = UserFiles.readText(file);
        return CourseFile.recognise(file, text)
                .map(course -> course.lab(plugins))
                .orElseGet(() -> LabFile.parse(YAML.parse(text, file.toString()), plugins));
    }

    /**
     * Reads the content of a lab file, and the files that it names.
     *
     * @throws BadInputException with the file, the line and the cure
     */
    public static LabSpec parse(ConfigValue written, Plugins plugins) {
        return LabFile.parse(written, plugins);
    }

    /** Returns all the traffic's flows, with the random ones as this seed draws them. */
    public List<Flow> flows() {
        return FlowDraw.all(traffic, seed);
    }

    public LabSpec withSeed(long newSeed) {
        return new LabSpec(newSeed, duration, nodes, links, traffic, events, expectations, field, warnings);
    }

    public LabSpec withDuration(Duration newDuration) {
        return new LabSpec(seed, newDuration, nodes, links, traffic, events, expectations, field, warnings);
    }

    /** Returns the JSON Schema of lab files, in the form of {@link OptionType#schema}. */
    public static Map<String, Object> schema(Plugins plugins) {
        return FileSchemas.ofLab(LabFile.KEYS, NodeSpec.schema(plugins));
    }
}
