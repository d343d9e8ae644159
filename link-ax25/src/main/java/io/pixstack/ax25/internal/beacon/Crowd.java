package io.pixstack.ax25.internal.beacon;

import java.time.Duration;

/**
 * Judges how many stations share the budget. Stations that start together, as when the power comes back, know only a few
 * of the others and would each take too large a part. So until a station is sure of their number, it assumes a crowd.
 */
final class Crowd {
    private static final int ASSUMED = 20;

    /** Even a station that hears nobody leaves room for another. */
    private static final int LEAST = 2;

    /** Fewer stations than this that agree on who is there are all there are. More may only have run out of budget. */
    private static final int SMALL = 5;

    /** More than this many that start together gather their news before they send it. */
    private static final int FEW = 3;

    /** So many stations at once are no newcomers, but a part of the crowd that had not been heard. */
    private static final int LEAP = 3;

    /** A neighbour that has sent this many beacons when this station has only just started did not start with it. */
    private static final int HEAD_START = 4;

    /** How many neighbours make a hub. In a crowd that starts together few must qualify, or their loans would add up. */
    private static final int HUB = 8;

    private static final int HUB_IF_SURE = 5;

    private static final long JUST_STARTED = Duration.ofSeconds(100).toNanos();
    private static final long CAUGHT_UP = Duration.ofMinutes(4).toNanos();
    private static final long RUSH = Duration.ofMinutes(20).toNanos();
    private static final long YOUTH = Duration.ofHours(1).toNanos();

    /** How long stations must agree before they are sure. One that ran out of budget speaks again within an hour. */
    private static final long CALM = Duration.ofMinutes(70).toNanos();

    private static final long CALM_IF_SMALL = Duration.ofMinutes(2).toNanos();

    /** A line of twenty learns its own size within this time. */
    private static final long LONGEST_DOUBT = Duration.ofHours(8).toNanos();

    private final StationTable table;
    private final long startedAt;
    private long now;
    private long aloneAt;
    private long grewAt;
    private int known = 1;
    private boolean isAgreed = true;
    private boolean isSure;

    Crowd(StationTable table, long now) {
        this.table = table;
        this.now = now;
        startedAt = now;
        aloneAt = now;
        grewAt = now;
    }

    void update(Card own, long time) {
        now = time;
        int sharers = table.sharers();
        if (isYoung() && sharers >= known + LEAP && now - startedAt > CAUGHT_UP) {
            isSure = false;
        }
        grewAt = sharers > known ? now : grewAt;
        known = sharers;
        if (table.neighbors().isEmpty()) {
            aloneAt = now;
            isAgreed = true;
            isSure = false;
        } else if (!isSure) {
            isAgreed = table.isAgreed(own);
            // At the edge of a crowd, the one neighbour may know more by now and have no budget left to say so.
            long calm = (isSmall() && table.relays().size() > 1) ? CALM_IF_SMALL : CALM;
            isSure = (isAgreed && now - grewAt > calm) || now - aloneAt > LONGEST_DOUBT;
        }
    }

    /** Learns of a neighbour's beacon, which may show that the two did not start together. */
    void heard(Beacon beacon, long time) {
        if (time - startedAt < JUST_STARTED) {
            isSure |= !beacon.young() || beacon.sequence() >= HEAD_START;
        } else {
            isSure |= beacon.young() && beacon.sequence() == 0;
        }
    }

    int sharers() {
        boolean isWhole = isSure || (isSmall() && isAgreed);
        return Math.max(known, isWhole ? LEAST : ASSUMED);
    }

    boolean isSmall() {
        return known < SMALL;
    }

    /** Returns whether this station started, or was alone, less than an hour ago. */
    boolean isYoung() {
        return now - aloneAt < YOUTH;
    }

    /** Returns whether this station has many new neighbours to introduce to each other, which is worth a loan. */
    boolean isNewHub() {
        int leastLacked = isSure ? 1 : 2;
        return isYoung()
                && table.relays().stream()
                                .filter(each -> each.lacks.size() >= leastLacked)
                                .count()
                        >= (isSure ? HUB_IF_SURE : HUB);
    }

    /** Returns whether many stations have just started, so that there is news all the time. */
    boolean isRushing() {
        return !isSure
                && now - startedAt < RUSH
                && known > FEW
                && table.relays().stream().allMatch(each -> each.latest.young());
    }
}
