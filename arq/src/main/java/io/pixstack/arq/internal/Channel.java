package io.pixstack.arq.internal;

import io.pixstack.api.Context;
import io.pixstack.api.internal.RecentMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What this station knows of a shared channel: when others are using it, and who else wants it. */
final class Channel<A> {
    final QuietTimes<A> quiet;
    final ContentionWindow<A> contention;
    private final Context context;
    private final Timing timing;

    /** When each station last sent a packet to another. */
    private final Map<A, Long> active = new RecentMap<>(() -> 64);

    private final Map<A, Long> heardAt = new RecentMap<>(() -> 64);

    private long busyUntil;
    private long runStartedAt;

    Channel(Context context, Timing timing) {
        this.context = context;
        this.timing = timing;
        contention = new ContentionWindow<>(context, timing);
        quiet = new QuietTimes<>(timing, contention::noticed);
        busyUntil = context.nanoTime();
        runStartedAt = busyUntil;
    }

    void heard(A transmitter) {
        heardAt.put(transmitter, context.nanoTime());
    }

    /** Returns whether a station is in range, as far as its recent frames show. */
    boolean isHeard(A station) {
        Long at = heardAt.get(station);
        return at != null && context.nanoTime() - at < timing.memory();
    }

    void sentPacket(A transmitter) {
        active.put(transmitter, context.nanoTime());
        contention.noticed(transmitter);
    }

    /** Returns whether stations other than these two have lately wanted the channel. */
    boolean isShared(A neighbor, @Nullable A partner) {
        long now = context.nanoTime();
        active.values().removeIf(sentAt -> now - sentAt > timing.memory());
        return active.keySet().stream().anyMatch(station -> !station.equals(neighbor) && !station.equals(partner));
    }

    /** Notes a transmission, this station's or another's. A run is transmissions with no pause between them. */
    void busy(long from, long until) {
        if (from - busyUntil > timing.keying() + timing.shortTransit()) {
            runStartedAt = from;
        }
        busyUntil = until - busyUntil > 0 ? until : busyUntil;
    }

    /** Returns how long the channel has been in use since others last had their chance. */
    long runLength() {
        return context.nanoTime() - runStartedAt;
    }

    void endRun() {
        runStartedAt = context.nanoTime();
    }
}
