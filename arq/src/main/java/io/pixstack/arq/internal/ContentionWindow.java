package io.pixstack.arq.internal;

import io.pixstack.api.Context;

/**
 * How widely a station spreads its wait before it contends. A host learns of another's frame only when that has ended, so
 * the TNC's own slots cannot keep a crowd apart. Each sign of contention widens the window, and time narrows it. A receiver
 * sees the signs that hidden stations cannot, so its acknowledgements advise them of its own window.
 *
 * <p>Sizes are in the times of a short frame.
 */
final class ContentionWindow {
    private static final double PER_FAILURE = 3;
    private static final double PER_BROADCAST = 0.5;
    private static final int PER_STATION = 3;
    static final int WIDE = 2;

    /** Advice is believed this far even by a station that has yet to notice the crowd. */
    private static final int ALWAYS_BELIEVED = 16;

    /** So much of what one probe reports is counted: its neighbour may simply have been away. */
    private static final int MOST_REPORTED = 3;

    private final Context context;
    private final Timing timing;
    private final Population<?> population;
    private double own;
    private double advised;
    private long changedAt;

    ContentionWindow(Context context, Timing timing, Population<?> population) {
        this.context = context;
        this.timing = timing;
        this.population = population;
        changedAt = context.nanoTime();
    }

    /** Learns that tries have failed, whether this station's or another's. */
    void failed(int tries) {
        // So many in a row show a crowd, even one that has not been noticed yet.
        int widest = Math.max(widest(), tries >= MOST_REPORTED ? ALWAYS_BELIEVED : 0);
        widen(PER_FAILURE * Math.min(tries, MOST_REPORTED), widest);
    }

    /** Nobody learns that a broadcast was lost, so each that is heard stands for others. Newcomers come in crowds. */
    void heardBroadcast(boolean fromNewcomer) {
        widen(fromNewcomer ? PER_FAILURE : PER_BROADCAST, widest());
    }

    /** Learns that stations which cannot be heard have broken into so many bursts in a row. */
    void interrupted(int times) {
        narrow();
        own = Math.max(own, Math.min(ALWAYS_BELIEVED, 2 << Math.min(times, 8)));
    }

    void advised(int size) {
        narrow();
        advised = Math.max(advised, Math.min(size, Math.max(ALWAYS_BELIEVED, widest())));
    }

    /** Returns the size to tell others of, or 0. Advice is not passed on, or it would cross the whole mesh. */
    int advice() {
        int size = (int) (own * kept());
        return size < WIDE ? 0 : size;
    }

    boolean isWide() {
        return size() >= WIDE;
    }

    /** Returns the window as a time, of at least so many short frames. */
    long width(double least) {
        return (long) (Math.max(least, size()) * timing.shortTransit());
    }

    double size() {
        return Math.max(own, advised) * kept();
    }

    private void widen(double by, int widest) {
        narrow();
        own = Math.max(own, Math.min(own + by, widest));
    }

    /** With no more than a neighbour on each side, a failure is more likely a lost frame. */
    int widest() {
        return PER_STATION * Math.max(0, population.size() - 2);
    }

    private void narrow() {
        double kept = kept();
        own *= kept;
        advised *= kept;
        changedAt = context.nanoTime();
    }

    private double kept() {
        return own == 0 && advised == 0 ? 0 : Decay.kept(context.nanoTime() - changedAt, timing.memory());
    }
}
