package io.pixstack.arq.internal;

import io.pixstack.api.Context;
import io.pixstack.api.util.RecentMap;
import java.util.Map;

/** The other stations that have lately used the channel: those that are heard, and those that are only spoken to. */
final class Population<A> {
    private static final int CAPACITY = 64;

    private static final int ON_A_LINE = 4;

    /** A station on a small grid knows of no more than this. */
    private static final int FEW = 8;

    /** How long a silent station counts, in units of {@link Timing#memory}. */
    private static final int MEMORIES = 10;

    private final Context context;
    private final Timing timing;
    private final Map<A, Long> noticedAt = new RecentMap<>(() -> CAPACITY);
    private final Map<A, Long> heardAt = new RecentMap<>(() -> CAPACITY);

    Population(Context context, Timing timing) {
        this.context = context;
        this.timing = timing;
    }

    /** Notes a station that has transmitted, and returns whether it is a newcomer. */
    boolean heard(A station) {
        long now = context.nanoTime();
        noticedAt.put(station, now);
        Long before = heardAt.put(station, now);
        return before == null || now - before > MEMORIES * timing.memory();
    }

    void spokenTo(A station) {
        noticedAt.put(station, context.nanoTime());
    }

    /** Returns whether a station is in range, as far as its recent frames show. */
    boolean isHeard(A station) {
        Long at = heardAt.get(station);
        return at != null && context.nanoTime() - at < timing.memory();
    }

    int size() {
        long oldest = context.nanoTime() - MEMORIES * timing.memory();
        noticedAt.values().removeIf(at -> at - oldest < 0);
        return noticedAt.size();
    }

    /** Returns whether they are more than a station on a line knows of: two on each side. */
    boolean isBeyondALine() {
        return size() > ON_A_LINE;
    }

    boolean isCrowd() {
        return noticedAt.size() > FEW && size() > FEW;
    }

    /** Returns whether they are a crowd that is nearly all out of this station's hearing, as round a hilltop. */
    boolean isHiddenCrowd() {
        return isCrowd() && heardCount() * 5 < noticedAt.size();
    }

    private long heardCount() {
        return noticedAt.keySet().stream().filter(heardAt::containsKey).count();
    }
}
