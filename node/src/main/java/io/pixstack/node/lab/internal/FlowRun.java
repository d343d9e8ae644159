package io.pixstack.node.lab.internal;

import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Transport;
import io.pixstack.api.util.Text;
import io.pixstack.node.lab.LabResults;
import io.pixstack.sim.VirtualTime;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Sends one flow's packets, and keeps its results. */
final class FlowRun {
    final int index;
    final LabSpec.Flow spec;
    final Station source;
    final Station destination;
    final Tally tally = new Tally();

    private final Stations stations;
    private final LabWatcher watcher;
    private final @Nullable Address givenAddress;
    private final Address usualAddress;
    private final VirtualTime time;
    private final RandomGenerator random;
    private List<String> path = List.of();
    private long sent;

    FlowRun(
            int index,
            LabSpec.Flow spec,
            Stations stations,
            LabWatcher watcher,
            VirtualTime time,
            RandomGenerator random) {
        this.index = index;
        this.watcher = watcher;
        this.spec = spec;
        this.stations = stations;
        this.time = time;
        this.random = random;
        source = stations.get(spec.from());
        destination = stations.get(spec.to());
        if (source.equals(destination)) {
            throw new BadInputException(
                    "this flow is from " + source.name() + " to itself; name another node under 'to'");
        }
        int most = transportOf(source).maxPayload();
        if (spec.size() > most) {
            throw new BadInputException(
                    spec.over() + " carries at most " + most + " bytes; make 'size' no more than that");
        }
        Address usual = transportOf(destination).address();
        usualAddress = usual;
        givenAddress = stations.addressWritten(destination, spec.to())
                .filter(usual.getClass()::isInstance)
                .orElse(null);
    }

    /** Starts sending, and hands every datagram that reaches the destination to {@code receiver}. */
    void begin(Duration labDuration, Consumer<Message> receiver) {
        destination.listen(transportOf(destination), receiver);
        sendAfter(spec.start(), Objects.requireNonNullElse(spec.stop(), labDuration));
    }

    /** Notes the path of a delivery, and returns what to tell people if it is a new one. */
    Optional<String> deliveredBy(List<String> taken) {
        if (taken.equals(path)) {
            return Optional.empty();
        }
        String news = path.isEmpty() ? " first arrives, by " : " now arrives by ";
        path = taken;
        return Optional.of("traffic from " + source.name() + news + String.join(" > ", taken));
    }

    LabResults.Flow results() {
        return new LabResults.Flow(spec.from(), spec.to(), spec.over(), spec.size(), tally.snapshot(), path);
    }

    private void sendAfter(Duration delay, Duration stop) {
        if (sent < spec.count() && time.elapsed().plus(delay).compareTo(stop) < 0) {
            time.schedule(delay, () -> {
                if (source.isRunning()) {
                    send();
                }
                long jitter = spec.jitter().toNanos();
                sendAfter(spec.every().plusNanos(random.nextLong(-jitter, jitter + 1)), stop);
            });
        }
    }

    private void send() {
        // Random bytes are escaped and bit-stuffed as often as real data is.
        byte[] payload = new byte[spec.size()];
        random.nextBytes(payload);
        sent++;
        watcher.sent(index);
        Hop trace = new Hop(new Packet(this, time.nanoTime()), source.name(), 0, null);
        Address to = givenAddress != null
                ? givenAddress
                : stations.ways(source, destination, usualAddress).get(0);
        transportOf(source).send(to, Message.of(payload).setTrace(trace));
    }

    private Transport transportOf(Station station) {
        Transport transport = station.transports().get(spec.over());
        if (transport != null) {
            return transport;
        }
        String cure = station.transports().isEmpty()
                ? "give one of its interfaces an address, or add the protocol to it"
                : "set 'over': "
                        + Text.suggest(spec.over(), station.transports().keySet());
        throw new BadInputException(
                station.name() + " cannot carry traffic over " + Text.quote(spec.over()) + "; " + cure);
    }
}
