package io.pixstack.ax25.internal.beacon;

import io.pixstack.api.Context;
import java.time.Duration;

/** Picks the moments for the routine beacons: as often as was asked for, unless a crowd or a busy channel forbids it. */
final class Routine {
    /** A beacon goes somewhat early, so that on a quiet channel the gap is never longer than was asked for. */
    private static final double MEAN_JITTER = 0.9;

    /** A channel that is no busier than this does not slow the routine beacons. */
    private static final double LIGHT_LOAD = 0.25;

    private static final long FEW_STATIONS_PACE = Duration.ofMinutes(9).toNanos();

    private final Context context;
    private final BeaconLink link;
    private final StationTable table;
    private final Crowd crowd;
    private final long every;

    private long sentAt;
    private long usualAirtime;
    private double jitter = 1;

    Routine(Context context, BeaconLink link, StationTable table, Crowd crowd, Duration every) {
        this.context = context;
        this.link = link;
        this.table = table;
        this.crowd = crowd;
        this.every = every.toNanos();
    }

    /** Returns how long it is until the next is due. The first is {@link Haste}'s to time. */
    long remaining(long now) {
        return sentAt + (long) (jitter * period()) - now;
    }

    /** Returns the gap that a beacon announces. */
    long period() {
        long wanted = Math.max(every, (long) (pace() / MEAN_JITTER));
        long stretched = link.load().stretch(Duration.ofNanos(wanted)).toNanos();
        return Math.max(wanted, (long) (stretched * (1 - LIGHT_LOAD)));
    }

    /** Returns whether the budget would allow twice as many as were asked for, so that length hardly matters. */
    boolean hasAirtimeToSpare() {
        return pace() < every / 2;
    }

    void sent(long airtime, long now) {
        sentAt = now;
        usualAirtime = usualAirtime == 0 ? airtime : (usualAirtime + airtime) / 2;
        jitter = MEAN_JITTER + context.random().nextDouble(-0.05, 0.05);
    }

    /** Returns the shortest gap that the budget allows. */
    private long pace() {
        long assumed = AirtimeBudget.pace(usualAirtime, crowd.sharers());
        // A few stations that have yet to agree still identify on time, which also brings them to agree.
        long counted = Math.max(AirtimeBudget.pace(usualAirtime, table.sharers()), FEW_STATIONS_PACE);
        return crowd.isSmall() ? Math.min(assumed, counted) : assumed;
    }
}
