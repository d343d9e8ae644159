package io.pixstack.linkstate;

import io.pixstack.api.Counter;
import io.pixstack.api.Timer;
import io.pixstack.linkstate.internal.LSAHeader;
import io.pixstack.linkstate.internal.LSAKey;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;

/** The LSAs whose instances in the database one neighbour has yet to acknowledge (sections 13.6 and 13.7). */
final class Retransmissions {
    private final Neighbor neighbor;
    private final OSPFInterface link;

    /** When each was last queued for sending. */
    private final Map<LSAKey, Long> waiting = new LinkedHashMap<>();

    private final Timer timer;
    private final Counter repeated;

    Retransmissions(Neighbor neighbor) {
        this.neighbor = neighbor;
        this.link = neighbor.link;
        timer = link.context.timer(this::repeat);
        repeated = link.context.counter("lsas-retransmitted");
    }

    void add(LSAKey key) {
        waiting.put(key, link.context.nanoTime());
        if (!timer.isRunning()) {
            timer.start(link.settings.retransmit());
        }
    }

    boolean has(LSAKey key) {
        return waiting.containsKey(key);
    }

    boolean remove(LSAKey key) {
        return waiting.remove(key) != null;
    }

    void acknowledged(LSAHeader header) {
        Database.Entry entry = has(header.key()) ? link.area.database.get(header.key()) : null;
        if (entry != null && header.compareRecency(entry.header(link.context.nanoTime())) == 0) {
            remove(header.key());
        }
    }

    void clear() {
        waiting.clear();
        timer.cancel();
    }

    private void repeat() {
        long now = link.context.nanoTime();
        long interval = link.settings.retransmit().toNanos();
        long wait = interval;
        for (Map.Entry<LSAKey, Long> entry : waiting.entrySet()) {
            long left = entry.getValue() + interval - now;
            if (left > 0) {
                wait = Math.min(wait, left);
                continue;
            }
            entry.setValue(now);
            if (!link.outbox.willFlood(entry.getKey())) {
                repeated.increment();
                link.outbox.send(neighbor, entry.getKey());
            }
        }
        if (!waiting.isEmpty()) {
            // Those that fall due close together share packets.
            timer.start(Duration.ofNanos(Math.max(wait, interval / 4)));
        }
    }
}
