package io.pixstack.arq.internal;

import io.pixstack.api.Context;

/**
 * How widely a station spreads its wait before it contends. A host learns of another station's frame only when it has
 * ended, so the TNC's own slots cannot keep a crowd apart.
 *
 * <p>Each sign of contention widens the window, and time narrows it. A receiver sees contention that hidden senders
 * cannot, so its acknowledgements advise them of its own window. Sizes are in units of {@link Timing#shortTransit}.
 */
final class ContentionWindow {
    private static final double PER_FAILURE = 3;
    private static final double PER_BROADCAST = 0.5;
    private static final int PER_STATION = 3;
    static final int WIDE = 2;

    /** A window up to this size is accepted even by a station that has not yet noticed a crowd. */
    private static final int ALWAYS_ACCEPTED_SIZE = 16;

    /** The most failures that one probe's report counts for, since its addressee may simply have been away. */
    private static final int MAX_REPORTED = 3;

    private final Context context;
    private final Timing timing;
    private final NearbyStations<?> nearby;
    private double own;
    private double advised;
    private long changedAt;

    ContentionWindow(Context context, Timing timing, NearbyStations<?> nearby) {
        this.context = context;
        this.timing = timing;
        this.nearby = nearby;
        changedAt = context.nanoTime();
    }

    /** Records failed tries, whether this station's or another's. */
    void failed(int tries) {
        // Several failures in a row show a crowd, even if few of its stations have been noticed.
        int widest = Math.max(widest(), tries >= MAX_REPORTED ? ALWAYS_ACCEPTED_SIZE : 0);
        widen(PER_FAILURE * Math.min(tries, MAX_REPORTED), widest);
    }

    /**
     * Widens the window for a broadcast. Lost broadcasts are never reported, so each one heard suggests others. A
     * newcomer counts for more, since stations often start together.
     */
    void heardBroadcast(boolean fromNewcomer) {
        widen(fromNewcomer ? PER_FAILURE : PER_BROADCAST, widest());
    }

    /** Records that hidden stations have interrupted this many bursts in a row. */
    void interrupted(int times) {
        narrow();
        own = Math.max(own, Math.min(ALWAYS_ACCEPTED_SIZE, 2 << Math.min(times, 8)));
    }

    void advised(int size) {
        narrow();
        advised = Math.max(advised, Math.min(size, Math.max(ALWAYS_ACCEPTED_SIZE, widest())));
    }

    /** Returns the size to advise others of, or 0. Received advice is left out, or it would cross the whole mesh. */
    int advice() {
        int size = (int) (own * remainingShare());
        return size < WIDE ? 0 : size;
    }

    boolean isWide() {
        return size() >= WIDE;
    }

    /** Returns the window as a time, of at least {@code least} short frames. */
    long width(double least) {
        return (long) (Math.max(least, size()) * timing.shortTransit());
    }

    double size() {
        return Math.max(own, advised) * remainingShare();
    }

    private void widen(double by, int widest) {
        narrow();
        own = Math.max(own, Math.min(own + by, widest));
    }

    /** Returns the window's limit. With two neighbours or fewer it is 0, since a failure is then likely noise. */
    int widest() {
        return PER_STATION * Math.max(0, nearby.size() - 2);
    }

    private void narrow() {
        double remainingShare = remainingShare();
        own *= remainingShare;
        advised *= remainingShare;
        changedAt = context.nanoTime();
    }

    private double remainingShare() {
        return own == 0 && advised == 0 ? 0 : Decay.remainingShare(context.nanoTime() - changedAt, timing.memory());
    }
}
