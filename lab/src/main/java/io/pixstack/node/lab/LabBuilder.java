package io.pixstack.node.lab;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.config.Options;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.lab.internal.network.NodeTemplate;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.node.lab.workload.DatagramWorkload;
import io.pixstack.node.lab.workload.Datagrams;
import io.pixstack.node.lab.workload.Workload;
import io.pixstack.sim.LinkQuality;
import io.pixstack.sim.media.MediumProvider;
import io.pixstack.sim.media.PropagationProvider;
import io.pixstack.sim.media.WiFiOptions;
import io.pixstack.sim.motion.Movement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Joins nodes into a {@link Lab} with no file. {@link Lab#builder} gives one. What a lab file's events and
 * expectations do, a program does with the lab's methods, or adds to the {@link #spec}.
 */
public final class LabBuilder {
    private final Plugins plugins;
    private final List<NodeSpec> nodes = new ArrayList<>();
    private final List<LabSpec.Link> links = new ArrayList<>();
    private final List<LabSpec.Flow> flows = new ArrayList<>();
    private final Map<String, Options> media = new HashMap<>();
    private List<String> onField = List.of();
    private @Nullable Movement movement;
    private double range = LabSpec.Field.DEFAULT_RANGE;
    private NodeSpec.@Nullable Part<PropagationProvider> propagation;
    private LabSpec basis = LabSpec.EMPTY;

    LabBuilder(Plugins plugins) {
        this.plugins = plugins;
    }

    /** Sets what decides all that is random. It is 1 unless set. */
    public LabBuilder seed(long value) {
        basis = basis.withSeed(value);
        return this;
    }

    /** Sets when flows and {@link Lab#run} end. It is ten minutes unless set. */
    public LabBuilder duration(Duration value) {

        basis = basis.withDuration(value);
        return this;
    }

    public LabBuilder node(NodeSpec node) {
        nodes.add(node);
        return this;
    }

    /** Adds copies of a node, named {@code n0}, {@code n1} and so on. Each has the next addresses, as on a lab file's field. */
    public LabBuilder nodes(NodeSpec template, int count) {
        NodeTemplate copies = new NodeTemplate(template, plugins);
        for (int i = 0; i < count; i++) {
            node(copies.next("n" + i));
        }
        return this;
    }

    /**
     * Puts interfaces on a field, where they hear each other within {@code range} metres.
     *
     * @param movement gives a track for each endpoint, in their order
     * @param endpoints as for {@link #link}; if there are none, the first interface of each node
     */
    public LabBuilder field(double range, Movement movement, String... endpoints) {
        this.range = range;
        this.movement = movement;
        onField = List.of(endpoints);
        return this;
    }

    /** Sets a medium's options, such as the {@link WiFiOptions} of {@code wifi}. */
    public LabBuilder medium(String name, Options options) {
        MediumProvider provider = plugins.named(MediumProvider.class, "medium", name);
        options.check(provider.options());
        media.put(provider.name(), options);
        return this;
    }

    /** Sets how signals weaken on the field. */
    public LabBuilder propagation(String name, Options options) {
        propagation = propagationNamed(name, options);
        return this;
    }

    /** Joins endpoints, each {@code node:interface} or the name of a node that has one interface. */
    public LabBuilder link(String... endpoints) {
        return link(LinkQuality.PERFECT, endpoints);
    }

    /** Joins endpoints by a link that loses, delays or limits frames. */
    public LabBuilder link(LinkQuality quality, String... endpoints) {
        if (endpoints.length < 2) {
            throw new BadInputException("a link needs at least two endpoints");
        }
        links.add(new LabSpec.Link(List.of(endpoints), quality, Location.NOWHERE));
        return this;
    }

    /** Sends a UDP datagram of {@code size} bytes at each interval, the first when one interval has passed. */
    public LabBuilder flow(String from, String to, int size, Duration every) {
        return flow(from, to, new Datagrams(size, every, Duration.ZERO, Long.MAX_VALUE), every);
    }

    /** Sends a workload's datagrams over UDP, from a time on. */
    public LabBuilder flow(String from, String to, DatagramWorkload workload, Duration start) {
        return flow(from, to, LabSpec.Flow.DEFAULT_TRANSPORT, workload, start);
    }

    /** Runs a workload from a time on, over the transport or the protocol of streams that has a name, such as {@code tcp}. */
    public LabBuilder flow(String from, String to, String over, Workload workload, Duration start) {
        flows.add(new LabSpec.Flow(from, to, over, workload, start, null, Location.NOWHERE));
        return this;
    }

    /** Returns the description so far. */
    public LabSpec spec() {
        LabSpec spec = basis.withNodes(nodes).withLinks(links).withMedia(media).withTraffic(flows);
        return movement == null
                ? spec
                : spec.withField(new LabSpec.Field(
                        onField.isEmpty()
                                ? nodes.stream().map(NodeTemplate::endpointOf).toList()
                                : onField,
                        movement,
                        range,
                        propagation != null ? propagation : propagationNamed(PropagationProvider.DEFAULT, Options.NONE),
                        Location.NOWHERE));
    }

    /**
     * Builds a lab in which no time has passed. The caller closes it.
     *
     * @throws BadInputException if the parts do not fit
     */
    public Lab build() {
        return Lab.of(spec(), plugins);
    }

    private NodeSpec.Part<PropagationProvider> propagationNamed(String name, Options options) {
        PropagationProvider provider = plugins.named(PropagationProvider.class, "propagation", name);
        options.check(provider.options());
        return new NodeSpec.Part<>(provider, options, Location.NOWHERE);
    }
}
