package io.pixstack.ax25.internal.beacon;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Keeps one station's beacons within its part of the mesh's share of the channel. The parts are equal, so that the sum
 * keeps to the share whatever the mesh's shape, and whatever the station is told.
 */
final class AirtimeBudget {
    /** The share that the routine beacons take. What is left of {@link #WHOLE_SHARE} is for news. */
    private static final double ROUTINE_SHARE = 0.016;

    /** The share that all beacons may take in any hour. What is left of 3% is for loans. */
    private static final double WHOLE_SHARE = 0.027;

    /** The share that news may take in any hour, even if the routine beacons happen to have filled it. */
    private static final double NEWS_SHARE = 0.011;

    private static final long HOUR = Duration.ofHours(1).toNanos();
    private static final long MINUTE = Duration.ofMinutes(1).toNanos();

    /** A station may get at least this far ahead of its part: a few beacons at 1200 bit/s. */
    private static final long LEAST_BURST = Duration.ofMillis(4200).toNanos();

    /** The most that it may owe for telling a newcomer of the mesh: the cards of about forty stations at 1200 bit/s. */
    private static final long LOAN = Duration.ofSeconds(10).toNanos();

    /** The airtime of a minute's beacons, and when the last was sent. */
    private record Spent(long from, long until, long airtime, long forNews) {}

    private final Deque<Spent> lastHour = new ArrayDeque<>();
    private final long burst;
    private long ahead;
    private long owed;
    private long updatedAt;
    private int sharers = 1;

    /** Makes a budget that can save up for a beacon of this airtime, which is long on a slow link or with digipeaters. */
    AirtimeBudget(long longBeacon, long now) {
        burst = Math.max(LEAST_BURST, longBeacon);
        updatedAt = now;
    }

    /** Brings it up to date. Call this before the others. */
    void update(int stations, long now) {
        long earned = (long) ((now - updatedAt) * WHOLE_SHARE / Math.max(sharers, stations));
        owed = Math.max(0, owed - Math.max(0, earned - ahead));
        ahead = Math.max(0, ahead - earned);
        sharers = stations;
        updatedAt = now;
        lastHour.removeIf(spent -> now - spent.until() >= HOUR);
    }

    /** Returns how far apart so many stations' routine beacons of this airtime must each be. */
    static long pace(long airtime, int stations) {
        return (long) (airtime * stations / ROUTINE_SHARE);
    }

    /** Returns the airtime that may be spent now. In a great crowd one frame is over an hour's part, and must be saved for. */
    long available() {
        if (lastHour.isEmpty() && ahead == 0) {
            return Long.MAX_VALUE;
        }
        long spent = lastHour.stream().mapToLong(Spent::airtime).sum();
        return Math.min((long) (HOUR * WHOLE_SHARE / sharers) - spent, burst - ahead);
    }

    /** Returns the same for news, which must not wait an hour at each hop. It may always have one short beacon an hour. */
    long availableForNews(long shortBeacon) {
        long spent = lastHour.stream().mapToLong(Spent::forNews).sum();
        long reserved = Math.max(shortBeacon, (long) (HOUR * NEWS_SHARE / sharers)) - spent;
        return Math.max(available(), Math.min(reserved, burst - ahead));
    }

    /** Returns the airtime that may be borrowed now. A loan is repaid from the part of the budget that goes unused. */
    long credit() {
        return LOAN - owed;
    }

    void spend(long airtime, boolean isNews) {
        long forNews = isNews ? airtime : 0;
        ahead += airtime;
        Spent last = lastHour.peekLast();
        if (last != null && updatedAt - last.from() < MINUTE) {
            lastHour.removeLast();
            lastHour.add(new Spent(last.from(), updatedAt, last.airtime() + airtime, last.forNews() + forNews));
        } else {
            lastHour.add(new Spent(updatedAt, updatedAt, airtime, forNews));
        }
    }

    void borrow(long airtime) {
        owed += airtime;
    }
}
