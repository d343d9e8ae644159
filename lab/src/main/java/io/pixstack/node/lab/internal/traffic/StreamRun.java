package io.pixstack.node.lab.internal.traffic;

import io.pixstack.api.address.Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.stream.StreamProtocol;
import io.pixstack.api.util.Durations;
import io.pixstack.node.lab.internal.network.LabNode;
import io.pixstack.node.lab.workload.Connection;
import io.pixstack.node.lab.workload.StreamFlow;
import io.pixstack.node.lab.workload.StreamWorkload;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A flow that makes the connections that its workload asks for, and measures what they deliver. */
public final class StreamRun extends FlowRun implements StreamFlow {
    /** Over links with no rate and no delay, a flow with no end would keep the clock from ever moving on. */
    private static final int MOST_ARRIVALS_AT_ONCE = 20_000;

    public final StreamWorkload workload;
    final Switchboard switchboard;
    private final Supplier<Address> address;
    private final Set<StreamPair> open = new LinkedHashSet<>();
    private final Latencies exchanges = new Latencies();
    private long bytes;
    private long retransmissionsOfClosed;
    private @Nullable Duration completedAt;
    private @Nullable String failure;
    private long lastArrival;
    private int arrivalsAtOnce;

    StreamRun(Setup setup, StreamWorkload workload, Switchboard switchboard) {
        super(setup);
        this.workload = workload;
        this.switchboard = switchboard;
        protocolOf(source);
        address = addressLike(protocolOf(destination).address());
    }

    /** Makes the destination listen, and schedules the start and the stop. */
    StreamRun begin() {
        switchboard.listen(destination, spec.over());
        if (start().compareTo(stop()) < 0) {
            schedule(start(), () -> workload.start(this));
            // Just after the stop, so that a run that ends there counts no resets.
            schedule(stop().plusNanos(1), this::abandon);
        }
        return this;
    }

    /** Returns the time during which any of these flows was between its start and its completion or stop. */
    public static Duration timeUnderWay(List<StreamRun> flows) {
        Duration sum = Duration.ZERO;
        Duration counted = Duration.ZERO;
        for (StreamRun flow :
                flows.stream().sorted(Comparator.comparing(StreamRun::start)).toList()) {
            Duration from = Durations.max(flow.start(), counted);
            Duration until = flow.completedAt().orElse(Durations.min(flow.now(), flow.stop()));
            if (until.compareTo(from) > 0) {
                sum = sum.plus(until.minus(from));
                counted = until;
            }
        }
        return sum;
    }

    public long bytesDelivered() {
        return bytes;
    }

    public long retransmissions() {
        return retransmissionsOfClosed
                + open.stream().mapToLong(StreamPair::retransmissions).sum();
    }

    public Latencies exchanges() {
        return exchanges;
    }

    /** Returns when it completed, since the lab's start. */
    public Optional<Duration> completedAt() {
        return Optional.ofNullable(completedAt);
    }

    /** Returns why its first connection to fail did so, unless it completed all the same. */
    public Optional<String> failure() {
        return Optional.ofNullable(failure);
    }

    @Override
    public Connection connect() {
        StreamPair pair = new StreamPair(this);
        if (isOver()) {
            return pair;
        }
        if (source.isRunning()) {
            open.add(pair);
            switchboard.connect(pair, protocolOf(source), address.get());
        } else {
            failed(source, source.name() + " is stopped");
        }
        return pair;
    }

    @Override
    public void exchanged(Duration time) {
        if (!isOver()) {
            exchanges.add(time.toNanos());
        }
    }

    @Override
    public void complete() {
        if (!isOver()) {
            completedAt = now();
            failure = null;
            ledger.listener.completed(this);
            List.copyOf(open).forEach(StreamPair::close);
        }
    }

    /** Counts bytes that have arrived intact at either end. */
    void arrived(int count) {
        if (isOver()) {
            return;
        }
        bytes += count;
        ledger.listener.streamed(this, count);
        arrivalsAtOnce = ledger.time.nanoTime() == lastArrival ? arrivalsAtOnce + 1 : 0;
        lastArrival = ledger.time.nanoTime();
        if (arrivalsAtOnce == MOST_ARRIVALS_AT_ONCE && !workload.isFinite()) {
            // This is called by a layer, which the refusal should not pass through.
            schedule(Duration.ZERO, () -> {
                throw new BadInputException(
                        spec.location(),
                        "this flow's links take no time, so the clock stands still while it sends; give a link a 'rate'");
            });
        }
    }

    void failed(LabNode at, String reason) {
        if (failure == null && !isOver() && !switchboard.isClosed()) {
            failure = reason;
            ledger.listener.failed(this, at.name(), reason);
        }
    }

    /** Forgets a connection of which neither end is left. */
    void ended(StreamPair pair) {
        if (open.remove(pair)) {
            retransmissionsOfClosed += pair.retransmissions();
        }
    }

    private boolean isOver() {
        return completedAt != null || now().compareTo(stop()) > 0;
    }

    /** A clean close would first send all that the stream has buffered, which on a radio can take an hour. */
    private void abandon() {
        if (completedAt == null) {
            List.copyOf(open).forEach(StreamPair::reset);
        }
    }

    private StreamProtocol<?> protocolOf(LabNode node) {
        StreamProtocol<?> protocol = node.streams().get(spec.over());
        if (protocol != null) {
            return protocol;
        }
        if (!node.transports().containsKey(spec.over())) {
            throw cannotCarry(node);
        }
        String other = node.streams().isEmpty()
                ? ""
                : "set 'over' to " + String.join(" or ", node.streams().keySet()) + ", or ";
        throw new BadInputException(spec.over() + " carries datagrams, and this flow is a stream; " + other
                + "give it 'every' and 'size' in place of any stream's keys");
    }
}
