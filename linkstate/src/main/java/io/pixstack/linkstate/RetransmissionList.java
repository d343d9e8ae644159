package io.pixstack.linkstate;

import io.pixstack.api.Counter;
import io.pixstack.api.Timer;
import io.pixstack.api.util.RecentMap;
import io.pixstack.linkstate.internal.LSAHeader;
import io.pixstack.linkstate.internal.LSAKey;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;

/** One neighbour's link state retransmission list: the LSAs that it has yet to acknowledge (sections 13.6 and 13.7). */
final class RetransmissionList {
    private static final int MAX_EARLY_ACKS = 64;

    private static final class Waiting {
        long dueAt;

        /** From this time the LSA may be sent early, to share a packet with another that is due. */
        long earliestAt;

        int repeats;

        /** Whether the neighbour was in range of a flood of the LSA, and so probably has it. */
        boolean offered;
    }

    private final OSPFNeighbor neighbor;
    private final OSPFInterface link;
    private final Map<LSAKey, Waiting> waiting = new LinkedHashMap<>();

    /** The neighbour's acknowledgements of LSAs that this router did not have yet. It will not repeat them. */
    private final Map<LSAKey, LSAHeader> earlyAcks = new RecentMap<>(() -> MAX_EARLY_ACKS);

    private final Timer timer;
    private final Counter repeated;
    private long timerAt;

    RetransmissionList(OSPFNeighbor neighbor) {
        this.neighbor = neighbor;
        this.link = neighbor.link;
        timer = link.context.timer(this::repeat);
        repeated = link.context.counter("lsas-retransmitted");
    }

    void add(LSAKey key) {
        Waiting entry = new Waiting();
        waiting.put(key, entry);
        restart(key, entry);
        if (!timer.isRunning() || (link.channel.slow && entry.dueAt - timerAt < 0)) {
            wakeAt(entry.dueAt);
        }
    }

    boolean has(LSAKey key) {
        return waiting.containsKey(key);
    }

    /** Returns whether the neighbour lacks an LSA, and has had no chance to hear it. */
    boolean awaitsFlood(LSAKey key) {
        Waiting entry = waiting.get(key);
        return entry != null && !entry.offered;
    }

    /** Records that an LSA has just been flooded within the neighbour's range. */
    void offered(LSAKey key) {
        Waiting entry = waiting.get(key);
        if (entry != null) {
            entry.offered = true;
            restart(key, entry);
        }
    }

    boolean remove(LSAKey key) {
        return waiting.remove(key) != null;
    }

    void acknowledged(LSAHeader header) {
        Database.Entry entry = link.area.database.get(header.key());
        int recency = entry == null ? 1 : header.compareRecency(entry.header(link.context.nanoTime()));
        if (recency == 0) {
            remove(header.key());
        } else if (recency > 0 && link.channel.isOverheard()) {
            earlyAcks.put(header.key(), header);
        }
    }

    /** Returns, once, whether the neighbour has acknowledged an instance that is new here. */
    boolean takeEarlyAck(LSAHeader header) {
        LSAHeader acknowledged = earlyAcks.isEmpty() ? null : earlyAcks.remove(header.key());
        return acknowledged != null && acknowledged.compareRecency(header) == 0;
    }

    void clear() {
        waiting.clear();
        earlyAcks.clear();
        timer.cancel();
    }

    private void restart(LSAKey key, Waiting entry) {
        long wait = link.channel.ackWait(key, entry.repeats).toNanos();
        entry.dueAt = link.context.nanoTime() + wait;
        entry.earliestAt = link.channel.slow ? entry.dueAt - wait / 3 : entry.dueAt;
    }

    private void repeat() {
        long now = link.context.nanoTime();
        long wait = Long.MAX_VALUE;
        boolean anyDue = waiting.values().stream().anyMatch(entry -> entry.dueAt - now <= 0);
        for (Map.Entry<LSAKey, Waiting> each : waiting.entrySet()) {
            Waiting entry = each.getValue();
            if (anyDue && entry.earliestAt - now <= 0) {
                if (!link.output.willFlood(each.getKey())) {
                    resend(each.getKey(), entry);
                }
                restart(each.getKey(), entry);
            }
            wait = Math.min(wait, entry.dueAt - now);
        }
        if (!waiting.isEmpty()) {
            // Wait a little longer, so that LSAs that fall due close together share packets.
            wakeAt(now + Math.max(wait, link.settings.retransmit().toNanos() / 4));
        }
    }

    private void resend(LSAKey key, Waiting entry) {
        repeated.increment();
        if (entry.repeats++ == 0 && link.channel.slow && isMissedByMost(key)) {
            // The flood itself was lost, and one more flood is cheaper than a packet to each neighbour.
            for (OSPFNeighbor other : link.neighbors()) {
                Waiting theirs = other.retransmissions.waiting.get(key);
                if (theirs != null) {
                    theirs.offered = false;
                    theirs.repeats = Math.max(1, theirs.repeats);
                }
            }
            link.output.flood(key);
        } else {
            link.output.send(neighbor, key);
        }
    }

    private boolean isMissedByMost(LSAKey key) {
        long missing = link.neighbors().stream()
                .filter(other -> other.retransmissions.has(key))
                .count();
        return missing > 1
                && 2 * missing
                        > link.neighbors().stream()
                                .filter(OSPFNeighbor::isAdjacent)
                                .count();
    }

    private void wakeAt(long time) {
        timerAt = time;
        timer.start(Duration.ofNanos(time - link.context.nanoTime()));
    }
}
