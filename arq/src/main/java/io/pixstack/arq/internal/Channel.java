package io.pixstack.arq.internal;

import io.pixstack.api.Context;
import io.pixstack.api.util.RecentMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What this station knows of a shared channel: when others are using it, and who else wants it. */
final class Channel<A> {
    final QuietTimes<A> quiet;
    final Population<A> population;
    final ContentionWindow contention;
    final IdleClock idle;
    private final Context context;
    private final Timing timing;

    /** When each station last sent a packet to another. */
    private final Map<A, Long> active = new RecentMap<>(() -> 64);

    private long interruptedAt;
    private long keyedUntil;
    private long bulkTime;
    private long busyUntil;
    private long runStartedAt;

    Channel(Context context, Timing timing) {
        this.context = context;
        this.timing = timing;
        population = new Population<>(context, timing);
        contention = new ContentionWindow(context, timing, population);
        quiet = new QuietTimes<>(timing);
        busyUntil = context.nanoTime();
        runStartedAt = busyUntil;
        keyedUntil = busyUntil;
        interruptedAt = busyUntil - timing.memory();
        idle = new IdleClock(busyUntil);
    }

    void sentPacket(A transmitter) {
        active.put(transmitter, context.nanoTime());
    }

    /** Learns that so many bursts in a row were broken into. Once may be noise; more is a crowd that drowns itself. */
    void interrupted(int times) {
        if (times > 1) {
            interruptedAt = context.nanoTime();
            contention.interrupted(times);
        }
    }

    /** Returns whether tries are failing among more stations than a line has. */
    boolean isContended() {
        return contention.isWide() && population.isBeyondALine();
    }

    /** Returns whether stations other than these two have lately wanted the channel. */
    boolean isShared(A neighbor, @Nullable A partner) {
        long now = context.nanoTime();
        active.values().removeIf(sentAt -> now - sentAt > timing.memory());
        return population.isCrowd()
                || now - interruptedAt < timing.memory()
                || active.keySet().stream().anyMatch(station -> !station.equals(neighbor) && !station.equals(partner));
    }

    /** Notes a frame that has just ended. Any quiet time that it gives must have been noted already. */
    void heard(int frameLength) {
        long now = context.nanoTime();
        busy(now - timing.keying() - timing.bits(frameLength), now);
    }

    /** Notes a key-up of this station's, which starts now. */
    void keyed(long length) {
        long now = context.nanoTime();
        keyedUntil = now + length;
        busy(now, keyedUntil);
    }

    /** Counts the time of frames, heard or sent, that are part of a long burst. */
    void addBulk(long time) {
        bulkTime += time;
    }

    /** Returns all the time that has been counted so. */
    long bulkTime() {
        return bulkTime;
    }

    long keyedUntil() {
        return keyedUntil;
    }

    /** A run is transmissions with no pause between them. */
    private void busy(long from, long until) {
        long now = context.nanoTime();
        idle.stop(from, now + Math.max(keyedUntil - now, quiet.remaining(now)));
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
