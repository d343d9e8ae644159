package io.pixstack.node.lab.internal;

import io.pixstack.node.lab.LabResults;
import java.util.Collections;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The running counts of one flow, or of several added together. */
final class Tally {
    private final SortedMap<String, Long> drops = new TreeMap<>();
    private final Latencies latencies = new Latencies();
    private long sent;
    private long delivered;
    private long duplicates;
    private long hops;

    void sent() {
        sent++;
    }

    void delivered(long latencyNanos, int hopCount) {
        delivered++;
        hops += hopCount;
        latencies.add(latencyNanos);
    }

    void duplicate() {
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

    void addAll(Tally other) {
        other.drops.forEach((reason, count) -> drops.merge(reason, count, Long::sum));
        latencies.addAll(other.latencies);
        sent += other.sent;
        delivered += other.delivered;
        duplicates += other.duplicates;
        hops += other.hops;
    }

    LabResults.Traffic snapshot() {
        long dropped = drops.values().stream().mapToLong(Long::longValue).sum();
        return new LabResults.Traffic(
                sent,
                delivered,
                duplicates,
                sent - delivered - dropped,
                Collections.unmodifiableSortedMap(new TreeMap<>(drops)),
                latencies.mean(),
                latencies.percentile(95),
                delivered == 0 ? OptionalDouble.empty() : OptionalDouble.of((double) hops / (double) delivered));
    }
}
