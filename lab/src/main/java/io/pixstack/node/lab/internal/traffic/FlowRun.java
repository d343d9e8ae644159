package io.pixstack.node.lab.internal.traffic;

import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.util.Text;
import io.pixstack.node.lab.internal.network.LabNode;
import io.pixstack.node.lab.internal.network.LabNodes;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.node.lab.workload.FlowContext;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** One flow of a running lab: its ends, its times, and the tally of its packets. */
public abstract sealed class FlowRun implements FlowContext permits DatagramRun, StreamRun {
    /**
     * What a lab gives each flow.
     *
     * @param index its position among the lab's flows
     */
    record Setup(
            int index,
            LabSpec.Flow spec,
            Duration labDuration,
            LabNodes nodes,
            Ledger ledger,
            RandomGenerator random) {}

    /** Its position among the lab's flows. */
    public final int index;

    public final LabSpec.Flow spec;
    public final LabNode source;
    public final LabNode destination;
    public final Tally tally = new Tally();
    final Ledger ledger;
    private final LabNodes nodes;
    private final Duration stop;
    private final RandomGenerator random;
    private List<String> path = List.of();

    FlowRun(Setup setup) {
        index = setup.index();
        spec = setup.spec();
        nodes = setup.nodes();
        ledger = setup.ledger();
        random = setup.random();
        stop = Objects.requireNonNullElse(spec.stop(), setup.labDuration());
        source = nodes.get(spec.from());
        destination = nodes.get(spec.to());
        if (source.equals(destination)) {
            throw new BadInputException(
                    "this flow is from " + source.name() + " to itself; name another node under 'to'");
        }
    }

    /** Returns the path of its latest delivery to the destination. A listener is told of each delivery before this changes. */
    public List<String> path() {
        return path;
    }

    @Override
    public Duration now() {
        return ledger.time.elapsed();
    }

    @Override
    public Duration start() {
        return spec.start();
    }

    @Override
    public Duration stop() {
        return stop;
    }

    @Override
    public void schedule(Duration delay, Runnable task) {
        ledger.time.schedule(delay, task);
    }

    @Override
    public RandomGenerator random() {
        return random;
    }

    @Override
    public Optional<NetworkStack> source() {
        return source.stack();
    }

    @Override
    public Optional<NetworkStack> destination() {
        return destination.stack();
    }

    /** Counts a packet that one of its ends is about to send to the other, and marks it so that it can be followed. */
    Message traced(Message packet, LabNode sender) {
        return packet.setTrace(
                ledger.sent(this, packet.length(), sender, sender.equals(source) ? destination : source));
    }

    void delivered(Message payload, LabNode at, Duration latency, List<String> taken) {
        ledger.listener.delivered(this, latency, taken);
        if (at.equals(destination)) {
            path = taken;
        }
    }

    /** Returns what picks the destination's address: the one that the flow names, or else the best like the usual one. */
    Supplier<Address> addressLike(Address usual) {
        Optional<Address> given = nodes.addressWritten(destination, spec.to()).filter(usual.getClass()::isInstance);
        return () -> given.filter(address -> nodes.has(destination, address))
                .orElseGet(
                        () -> nodes.routedAddresses(source, destination, usual).get(0));
    }

    /** Refuses the flow because one of its nodes has nothing by the name under {@code over}. */
    BadInputException cannotCarry(LabNode node) {
        List<String> names = Stream.concat(node.transports().keySet().stream(), node.streams().keySet().stream())
                .toList();
        String cure = names.isEmpty()
                ? "give one of its interfaces an address, or add the protocol to it"
                : "set 'over': " + Text.suggest(spec.over(), names);
        return new BadInputException(
                node.name() + " cannot carry traffic over " + Text.quote(spec.over()) + "; " + cure);
    }
}
