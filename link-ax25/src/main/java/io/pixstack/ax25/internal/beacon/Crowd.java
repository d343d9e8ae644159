package io.pixstack.ax25.internal.beacon;

import java.time.Duration;

/**
 * Judges how many stations share the budget. Stations that start together know only a few of the others, and would each
 * take too large a part, so for a while they assume a crowd.
 */
final class Crowd {
    private static final int ASSUMED = 20;

    /** Fewer stations than this that agree on who is there are all there are. More may only have run out of budget. */
    private static final int SMALL = 6;

    /** More than this many that start together gather their news before they send it. */
    private static final int FEW = 3;

    private static final long YOUTH = Duration.ofHours(1).toNanos();
    private static final long RUSH = Duration.ofMinutes(20).toNanos();

    /** A station that has run out of budget speaks again within this time. */
    private static final long CALM = Duration.ofMinutes(70).toNanos();

    /** A line of twenty learns its own size within this time. */
    private static final long LONGEST_START = Duration.ofHours(8).toNanos();

    private final StationTable table;
    private long now;
    private long startedAt;
    private long grewAt;
    private int known;
    private boolean isStarting = true;

    Crowd(StationTable table, long now) {
        this.table = table;
        this.now = now;
        startedAt = now;
        grewAt = now;
    }

    /** Brings it up to date, and returns the number. */
    int sharers(Card own, long time) {
        now = time;
        if (table.neighbors().isEmpty()) {
            startedAt = now;
            isStarting = true;
        }
        int sharers = table.sharers();
        grewAt = sharers > known ? now : grewAt;
        known = sharers;
        if (!isStarting) {
            return sharers;
        }
        boolean isWhole = table.isAgreed(own) && (sharers < SMALL || now - grewAt > CALM);
        isStarting = now - startedAt < (isWhole ? YOUTH : LONGEST_START);
        return isWhole ? sharers : Math.max(sharers, ASSUMED);
    }

    /** Returns whether this station started, or was alone, less than an hour ago. */
    boolean isYoung() {
        return now - startedAt < YOUTH;
    }

    /** Returns whether many stations have just started, so that there is news all the time. */
    boolean isRushing() {
        return now - startedAt < RUSH && known > FEW && table.relays().stream().allMatch(each -> each.latest.young());
    }
}
