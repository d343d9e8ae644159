package io.pixstack.node.lab.internal.traffic;

import java.time.Duration;
import java.util.Collections;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The running counts of one flow, or of several added together. */
public final class Tally {
    private final SortedMap<String, Long> drops = new TreeMap<>();
    private final Latencies latencies = new Latencies();
    private long sent;
    private long delivered;
    private long duplicates;
    private long hops;

    void addSent() {
        sent++;
    }

    void addDelivered(long latencyNanos, int hopCount) {
        delivered++;
        hops += hopCount;
        latencies.add(latencyNanos);
    }

    void addDuplicate() {
        duplicates++;
    }

    /** Moves one packet from one reason to another. With no reason, it is delivered or in flight. */
    void reclassify(@Nullable String from, @Nullable String to) {
        if (from != null) {
            drops.merge(from, -1L, (count, less) -> count == 1 ? null : count + less);
        }
        if (to != null) {
            drops.merge(to, 1L, Long::sum);
        }
    }

    public void addAll(Tally other) {
        other.drops.forEach((reason, count) -> drops.merge(reason, count, Long::sum));
        latencies.addAll(other.latencies);
        sent += other.sent;
        delivered += other.delivered;
        duplicates += other.duplicates;
        hops += other.hops;
    }

    public long sent() {
        return sent;
    }

    public long delivered() {
        return delivered;
    }

    public long duplicates() {
        return duplicates;
    }

    public SortedMap<String, Long> drops() {
        return Collections.unmodifiableSortedMap(new TreeMap<>(drops));
    }

    public Optional<Duration> meanLatency() {
        return latencies.mean();
    }

    public Optional<Duration> latencyWithin(int percent) {
        return latencies.percentile(percent);
    }

    public OptionalDouble meanHops() {
        return delivered == 0 ? OptionalDouble.empty() : OptionalDouble.of((double) hops / (double) delivered);
    }
}
