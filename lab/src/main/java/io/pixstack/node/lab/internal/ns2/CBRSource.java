package io.pixstack.node.lab.internal.ns2;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.node.lab.workload.Datagrams;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** ns-2's {@code Application/Traffic/CBR}, with the defaults of ns-2.35. */
final class CBRSource {
    static final String CLASS = "Application/Traffic/CBR";

    private static final int LARGEST_PACKET = 65_507;
    private static final double SHORTEST_GAP = 1e-6;

    private record Switch(double at, boolean on) implements Comparable<Switch> {
        @Override
        public int compareTo(Switch other) {
            return Double.compare(at, other.at);
        }
    }

    @Nullable
    Agent agent;

    private final String name;
    private final Location location;
    private final List<Switch> switches = new ArrayList<>();
    private int packetSize = 210;
    private double rate = 448_000;
    private boolean random;
    private long maxPackets = 1 << 28;

    /** The size that was in force when {@code interval_} was set, or 0 if the rate was given as such. */
    private int sizeAtInterval;

    CBRSource(String name, Location location) {
        this.name = name;
        this.location = location;
    }

    /** Returns a new source that starts with this one's settings. */
    CBRSource copy(String newName, Location newLocation) {
        CBRSource copy = new CBRSource(newName, newLocation);
        copy.packetSize = packetSize;
        copy.rate = rate;
        copy.random = random;
        copy.maxPackets = maxPackets;
        copy.sizeAtInterval = sizeAtInterval;
        return copy;
    }

    /** Obeys {@code ... set VARIABLE VALUE}. */
    void set(TclCommand command) {
        switch (command.word(2)) {
            case "packetSize_", "packet_size_" -> packetSize = size(command);
            case "rate_" -> {
                rate = Units.bitRate(command, 3);
                sizeAtInterval = 0;
            }
            case "interval_" -> {
                // ns-2 keeps only the rate, so a later packetSize_ changes the interval.
                rate = packetSize * 8.0 / Units.seconds(command, 3);
                sizeAtInterval = packetSize;
            }
            case "random_" -> random = Units.isTrue(command, 3);
            case "maxpkts_" -> maxPackets = Units.whole(command, 3, "a number of packets", Integer.MAX_VALUE);
            case "type_" -> {}
            default ->
                throw command.notUnderstood(
                        "a CBR source has only packetSize_, interval_, rate_, random_ and maxpkts_");
        }
    }

    static int size(TclCommand command) {
        return Units.whole(command, 3, "a packet's size", LARGEST_PACKET);
    }

    void turn(boolean on, double at) {
        switches.add(new Switch(at, on));
    }

    /** Adds a flow for each time that the source is on, and for each datagram that UDP makes of a packet. */
    void addFlows(List<TrafficFile.Flow> flows, Consumer<String> warnings) {
        Agent sender = agent;
        if (sender == null) {
            throw error("has no agent; add a line such as '$" + Text.escape(name) + " attach-agent $udp_(0)'");
        }
        TrafficFile.End from = sender.requireNode();
        TrafficFile.End to = sender.requirePeer().requireNode();
        double gap = packetSize * 8.0 / rate;
        if (gap < SHORTEST_GAP || gap > TclCommand.LATEST_SECONDS) {
            throw error(
                    "must send a packet between once a microsecond and once in ten years; change its rate_ or interval_");
        }
        Duration every = TclCommand.duration(gap);
        Duration jitter = random ? every.dividedBy(2) : Duration.ZERO;
        int flowsBefore = flows.size();
        long left = maxPackets;
        Collections.sort(switches);
        for (int i = 0; i < switches.size() && left > 0; i++) {
            if (!switches.get(i).on) {
                continue;
            }
            Duration start = TclCommand.duration(switches.get(i).at);
            // A second start only resets the timer, so every start or stop ends the current period of sending.
            Duration stop = i + 1 < switches.size() ? TclCommand.duration(switches.get(i + 1).at) : null;
            if (start.equals(stop)) {
                continue;
            }
            for (int rest = packetSize; rest > 0; rest -= sender.packetSize) {
                if (flows.size() == ScenarioLimits.FLOWS) {
                    throw error("is past the limit of " + ScenarioLimits.FLOWS + " flows; use fewer");
                }
                int size = Math.min(rest, sender.packetSize);
                Datagrams workload = new Datagrams(size, every, jitter, left);
                flows.add(new TrafficFile.Flow(
                        from, to, LabSpec.Flow.DEFAULT_TRANSPORT, workload, start, stop, location));
            }
            if (stop != null) {
                left -= 1 + stop.minus(start).minusNanos(1).dividedBy(every);
            }
        }
        warn(flows.size() > flowsBefore, sender, every, warnings);
    }

    private void warn(boolean sends, Agent sender, Duration every, Consumer<String> warnings) {
        if (!sends) {
            warnings.accept(
                    describe("never sends; add a line such as '$ns_ at 1.0 \"$" + Text.escape(name) + " start\"'"));
        }
        if (sizeAtInterval != 0 && sizeAtInterval != packetSize) {
            warnings.accept(describe("sends every " + Text.duration(every)
                    + ", as in ns-2, because its packetSize_ is set after its interval_; set packetSize_ first"));
        }
        if (packetSize > sender.packetSize) {
            warnings.accept(
                    describe("has packets of " + packetSize + " bytes, which ns-2's UDP splits at " + sender.packetSize
                            + ", so each piece is a flow here; to send them whole, set the agent's packetSize_"));
        }
    }

    private String describe(String problem) {
        return String.valueOf(error(problem).getMessage());
    }

    private BadInputException error(String problem) {
        return new BadInputException(location, Text.quote(name) + " " + problem);
    }
}
