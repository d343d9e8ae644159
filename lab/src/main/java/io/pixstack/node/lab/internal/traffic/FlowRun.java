package io.pixstack.node.lab.internal.traffic;

import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Transport;
import io.pixstack.api.util.Text;
import io.pixstack.node.lab.internal.network.LabNode;
import io.pixstack.node.lab.internal.network.LabNodes;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.node.lab.workload.FlowContext;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** One flow of a running lab: it sends what its workload gives it, and keeps the results. */
public final class FlowRun implements FlowContext {
    /** Its position among the lab's flows. */
    public final int index;

    public final LabSpec.Flow spec;
    public final LabNode source;
    public final LabNode destination;
    public final Tally tally = new Tally();
    private final LabNodes nodes;
    private final Ledger ledger;
    private final @Nullable Address givenAddress;
    private final Address usualAddress;
    private final Duration stop;
    private final RandomGenerator random;
    private Consumer<Message> arrivals = payload -> {};
    private List<String> path = List.of();

    public FlowRun(
            int index, LabSpec.Flow spec, Duration labDuration, LabNodes nodes, Ledger ledger, RandomGenerator random) {
        this.index = index;
        this.spec = spec;
        this.nodes = nodes;
        this.ledger = ledger;
        this.random = random;
        stop = Objects.requireNonNullElse(spec.stop(), labDuration);
        source = nodes.get(spec.from());
        destination = nodes.get(spec.to());
        if (source.equals(destination)) {
            throw new BadInputException(
                    "this flow is from " + source.name() + " to itself; name another node under 'to'");
        }
        requireFits(spec.workload().size());
        Address usual = transportOf(destination).address();
        usualAddress = usual;
        givenAddress = nodes.addressWritten(destination, spec.to())
                .filter(usual.getClass()::isInstance)
                .orElse(null);
    }

    /** Makes the destination listen, and starts the workload. */
    public FlowRun begin() {
        destination.listen(transportOf(destination), payload -> ledger.arrived(destination, payload));
        spec.workload().start(this);
        return this;
    }

    /** Returns the path of its latest delivery. A listener is told of each delivery before this changes. */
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

    @Override
    public void send(byte[] payload) {
        if (!source.isRunning() || now().compareTo(start()) < 0 || now().compareTo(stop) >= 0) {
            return;
        }
        if (payload.length > spec.workload().size()) {
            requireFits(payload.length);
        }
        ledger.listener.sent(this);
        PacketCopy trace = new PacketCopy(new Packet(this, ledger.time.nanoTime()), source.name(), 0, null);
        Address to = givenAddress != null
                ? givenAddress
                : nodes.routedAddresses(source, destination, usualAddress).get(0);
        transportOf(source).send(to, Message.of(payload).setTrace(trace));
    }

    @Override
    public void onArrival(Consumer<Message> listener) {
        arrivals = listener;
    }

    void delivered(Message payload, Duration latency, List<String> taken) {
        ledger.listener.delivered(this, latency, taken);
        path = taken;
        arrivals.accept(payload);
    }

    private void requireFits(int size) {
        int most = transportOf(source).maxPayload();
        if (size > most) {
            throw new BadInputException(
                    spec.location(),
                    spec.over() + " carries at most " + most + " bytes; make 'size' no more than that");
        }
    }

    private Transport transportOf(LabNode node) {
        Transport transport = node.transports().get(spec.over());
        if (transport != null) {
            return transport;
        }
        String cure = node.transports().isEmpty()
                ? "give one of its interfaces an address, or add the protocol to it"
                : "set 'over': " + Text.suggest(spec.over(), node.transports().keySet());
        throw new BadInputException(
                node.name() + " cannot carry traffic over " + Text.quote(spec.over()) + "; " + cure);
    }
}
