package io.pixstack.arq.internal;

import io.pixstack.api.Context;
import io.pixstack.api.internal.RecentMap;
import java.util.Map;

/**
 * How widely a station spreads its wait before it contends. A host learns of another's frame only when that has ended, so
 * the TNC's own slots cannot keep a crowd apart. The window doubles when a poll goes unanswered, as far as the number of
 * stations calls for, and shrinks slowly.
 */
final class ContentionWindow<A> {
    private static final double SHRINK = 0.85;
    private static final int FRAMES_PER_STATION = 3;

    /** In units of {@link Timing#memory}: how long a silent station counts, and the half-life of an unused window. */
    private static final int MEMORIES = 10;

    private final Context context;
    private final Timing timing;
    private final Map<A, Long> stations = new RecentMap<>(() -> 64);

    /** In the times of a short frame. */
    private double window = 1;

    private long changedAt;

    ContentionWindow(Context context, Timing timing) {
        this.context = context;
        this.timing = timing;
        changedAt = context.nanoTime();
    }

    /** Notes a station that uses the channel, whether it is heard or only answered. */
    void noticed(A station) {
        stations.put(station, context.nanoTime());
    }

    void pollFailed() {
        long now = context.nanoTime();
        stations.values().removeIf(noticedAt -> now - noticedAt > MEMORIES * timing.memory());
        // With no more than a neighbour on each side, a failure is more likely a lost frame.
        set(Math.min(2 * size(), FRAMES_PER_STATION * (stations.size() - 3)));
    }

    void pollAnswered() {
        set(SHRINK * size());
    }

    boolean isWide() {
        return size() >= 2;
    }

    /** Returns a random wait, from a window of at least so many short frames. */
    long draw(int least) {
        return (long) (context.random().nextDouble() * Math.max(least, size()) * timing.shortTransit());
    }

    private double size() {
        double halfLives = (double) (context.nanoTime() - changedAt) / (MEMORIES * timing.memory());
        return Math.max(1, window * StrictMath.pow(0.5, halfLives));
    }

    private void set(double size) {
        window = Math.max(1, size);
        changedAt = context.nanoTime();
    }
}
