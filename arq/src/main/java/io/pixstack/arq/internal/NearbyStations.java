package io.pixstack.arq.internal;

import io.pixstack.api.Context;
import io.pixstack.api.util.RecentMap;
import java.util.Map;

/** The other stations that have lately used the channel, whether heard or only heard being addressed. */
final class NearbyStations<A> {
    private static final int CAPACITY = 64;

    private static final int STATIONS_ON_A_LINE = 4;

    /** More stations than this are a crowd. A station on a small grid knows of no more. */
    private static final int MAX_UNCROWDED = 8;

    /** How long a silent station counts, in units of {@link Timing#memory}. */
    private static final int MEMORIES = 10;

    private final Context context;
    private final Timing timing;
    private final Map<A, Long> noticedAt = new RecentMap<>(() -> CAPACITY);
    private final Map<A, Long> heardAt = new RecentMap<>(() -> CAPACITY);

    NearbyStations(Context context, Timing timing) {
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

    /** Returns whether there are more stations than a node in a line topology knows of, which is two on each side. */
    boolean isDenserThanALine() {
        return size() > STATIONS_ON_A_LINE;
    }

    boolean isCrowd() {
        return noticedAt.size() > MAX_UNCROWDED && size() > MAX_UNCROWDED;
    }

    /** Returns whether the stations are a crowd that this one can hardly hear, as are the users of a hilltop relay. */
    boolean isHiddenCrowd() {
        return isCrowd() && heardCount() * 5 < noticedAt.size();
    }

    private long heardCount() {
        return noticedAt.keySet().stream().filter(heardAt::containsKey).count();
    }
}
