package io.pixstack.node.lab;

import io.pixstack.api.config.Location;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;

/**
 * What has happened in a lab so far.
 *
 * @param total the traffic of all flows together
 * @param transmissions frames of every kind, counted at each hop
 * @param routingTransmissions those that carried a routing protocol's message
 * @param airtime how long all transmissions held their media, added up
 * @param framesLost how often a medium failed to bring a frame to a port, whoever it was meant for, by reason
 * @param verdicts one for each expectation
 */
public record LabResults(
        long seed,
        Duration elapsed,
        Traffic total,
        List<Flow> flows,
        long transmissions,
        long routingTransmissions,
        long routingBytes,
        Duration airtime,
        SortedMap<String, Long> framesLost,
        List<Verdict> verdicts) {

    /**
     * The fate of some packets: datagrams, or a stream's packets with data, of which each repeat counts anew.
     * Each that was sent is delivered, dropped or in flight. Means are empty until one is
     * delivered.
     *
     * @param delivered packets of which a copy arrived
     * @param duplicates further copies that arrived
     * @param drops packets of which no copy arrived, by reason
     */
    public record Traffic(
            long sent,
            long delivered,
            long duplicates,
            long inFlight,
            SortedMap<String, Long> drops,
            Optional<Duration> meanLatency,
            Optional<Duration> p95Latency,
            OptionalDouble meanHops) {

        /** Returns the share of the packets that arrived, unless none was sent. */
        public OptionalDouble deliveryRatio() {
            return sent == 0 ? OptionalDouble.empty() : OptionalDouble.of((double) delivered / sent);
        }

        public long dropped() {
            return drops.values().stream().mapToLong(Long::longValue).sum();
        }
    }

    /**
     * One flow's results.
     *
     * @param over the name of its transport, such as {@code udp}
     * @param size bytes of payload in each datagram, or 0 for a flow over streams
     * @param path the nodes through which its latest delivery went, ends included
     */
    public record Flow(String from, String to, String over, int size, Traffic traffic, List<String> path) {}

    /**
     * How one expectation stands.
     *
     * @param text what was expected and what was found
     */
    public record Verdict(Location location, boolean met, String text) {}

    /** Returns whether every expectation is met. */
    public boolean passed() {
        return verdicts.stream().allMatch(Verdict::met);
    }
}
