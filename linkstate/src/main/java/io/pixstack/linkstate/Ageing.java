package io.pixstack.linkstate;

import io.pixstack.api.Timer;
import io.pixstack.linkstate.internal.LSAHeader;
import io.pixstack.linkstate.internal.LSAKey;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Flushes LSAs that reach MaxAge, has our own refreshed, and removes those whose flush is complete (section 14). */
final class Ageing {
    static final int REFRESH_AGE = 1800;

    private final Area area;
    private final Set<LSAKey> flushed = new LinkedHashSet<>();
    private final Timer sweep;
    private final Timer removal;
    private long sweepAt;

    Ageing(Area area) {
        this.area = area;
        sweep = area.context.timer(this::sweep);
        removal = area.context.timer(this::removeFlushed);
    }

    void installed(Database.Entry entry) {
        if (entry.lsa.isFlushed()) {
            flushed.add(entry.lsa.key());
            if (!removal.isRunning()) {
                removal.start(Duration.ofSeconds(1));
            }
        } else {
            flushed.remove(entry.lsa.key());
            sweepBy(dueAt(entry));
        }
    }

    void close() {
        sweep.cancel();
        removal.cancel();
    }

    private long dueAt(Database.Entry entry) {
        int limit = entry.lsa.key().router() == area.routerId ? REFRESH_AGE : LSAHeader.MAX_AGE;
        return entry.installedAt + (limit - entry.lsa.header().age()) * Database.SECOND;
    }

    /** A sweep reads the whole database, so there is at most one a second. */
    private void sweepBy(long time) {
        long now = area.context.nanoTime();
        long delay = Math.max(Database.SECOND, time - now);
        if (!sweep.isRunning() || now + delay - sweepAt < 0) {
            sweepAt = now + delay;
            sweep.start(Duration.ofNanos(delay));
        }
    }

    private void sweep() {
        long now = area.context.nanoTime();
        for (Database.Entry entry : List.copyOf(area.database.entries())) {
            if (entry.lsa.isFlushed()) {
                continue;
            }
            if (dueAt(entry) - now > 0) {
                sweepBy(dueAt(entry));
            } else if (entry.lsa.key().router() == area.routerId) {
                area.origination.renew(entry.lsa.key());
            } else {
                area.flooding.flush(entry);
            }
        }
    }

    private void removeFlushed() {
        if (!area.isAnyExchanging()) {
            for (LSAKey key : List.copyOf(flushed)) {
                if (!area.origination.needsNumberOf(key)
                        && area.interfaces.stream()
                                .flatMap(link -> link.neighbors().stream())
                                .noneMatch(neighbor -> neighbor.retransmissions.has(key))) {
                    flushed.remove(key);
                    area.database.remove(key);
                    area.origination.removed(key);
                }
            }
        }
        if (!flushed.isEmpty()) {
            removal.start(Duration.ofSeconds(1));
        }
    }
}
