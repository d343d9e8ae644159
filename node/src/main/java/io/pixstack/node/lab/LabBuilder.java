package io.pixstack.node.lab;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.lab.internal.LabSpec;
import io.pixstack.sim.LinkQuality;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Joins nodes into a {@link Lab} with no file. {@link Lab#builder} gives one. What a lab file's events and
 * expectations do, a test does with the lab's methods; for a field, or traffic of other kinds, write a lab file.
 */
public final class LabBuilder {
    private final Plugins plugins;
    private final List<NodeSpec> nodes = new ArrayList<>();
    private final List<LabSpec.Link> links = new ArrayList<>();
    private final List<LabSpec.Flow> flows = new ArrayList<>();
    private long seed = 1;
    private Duration duration = LabSpec.USUAL_DURATION;

    LabBuilder(Plugins plugins) {
        this.plugins = plugins;
    }

    /** Sets what decides all that is random. It is 1 unless set. */
    public LabBuilder seed(long value) {
        seed = value;
        return this;
    }

    /** Sets when flows and {@link Lab#run} end. It is ten minutes unless set. */
    public LabBuilder duration(Duration value) {
        if (value.isNegative()) {
            throw new BadInputException("a lab's duration cannot be negative");
        }
        duration = value;
        return this;
    }

    public LabBuilder node(NodeSpec node) {
        nodes.add(node);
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
        if (size < 0) {
            throw new BadInputException("a datagram's size cannot be negative");
        }
        flows.add(new LabSpec.Flow(
                from, to, "udp", size, every, Duration.ZERO, every, null, Long.MAX_VALUE, Location.NOWHERE));
        return this;
    }

    /**
     * Builds a lab in which no time has passed. The caller closes it.
     *
     * @throws BadInputException if the parts do not fit
     */
    public Lab build() {
        return new Lab(new LabSpec(seed, duration, nodes, links, flows, List.of(), List.of()), plugins);
    }
}
