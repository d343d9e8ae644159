package io.pixstack.ax25.internal.beacon;

import io.pixstack.api.util.RecentMap;
import io.pixstack.ax25.Callsign;
import java.time.Duration;
import java.util.Comparator;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the neighbours' beacons have given this station reason to say, apart from the cards in {@link Neighbor#lacks}. */
final class Wishes {
    /** So many neighbours may lend their airtime in an hour, whatever one station asks of them. */
    private static final int MOST_LENDERS = 2;

    /** A newcomer that lacks fewer cards than this leaves them to the neighbours' ordinary budgets. */
    private static final int WORTH_ASKING = 4;

    private static final int MOST_ASKS = 5;
    private static final long HOUR = Duration.ofHours(1).toNanos();

    /** Whether to send the list soon, because a neighbour knows stations that this one does not. */
    boolean list;

    /** Whether a newcomer has yet to hear anyone whom it could ask. */
    boolean hello;

    /** Whether a neighbour that leads to others does not know that it hears this station, as after its restart. */
    boolean isMissed;

    /** A neighbour that has asked this station for all the cards that it lacks. */
    @Nullable
    Neighbor asker;

    /** Whether a neighbour has shown that it has this station's card. */
    boolean isKnown;

    /** When this station, as a newcomer, should next ask for cards. */
    private @Nullable Long askAt;

    private int asks;

    /** When each other station was last heard to lend, or to be asked to. */
    private final Map<Callsign, Long> lenders = new RecentMap<>(() -> MOST_LENDERS);

    /** Returns whether a station that knows so many should ask for the rest, and not wait for them. */
    static boolean isFarBehind(int known, int knownByOther) {
        return knownByOther >= known + 6 && knownByOther >= 3 * known;
    }

    /** Returns whether a newcomer should ask this neighbour. Among stations that all started together, few should. */
    static boolean isWorthAsking(int known, Neighbor neighbor) {
        boolean isPeer = neighbor.latest.young() && neighbor.timesAsked == 0;
        return isPeer ? isFarBehind(known, neighbor.latest.known()) : neighbor.latest.known() >= known + WORTH_ASKING;
    }

    void startAsking(long now) {
        if (askAt == null && asks < MOST_ASKS) {
            askAt = now;
        }
    }

    /** Puts off the next request, since the answer to the last may still be coming. */
    void awaitAnswer(long until) {
        askAt = askAt == null ? null : until;
    }

    void asked(Neighbor helper, long againAt) {
        helper.timesAsked++;
        askAt = ++asks < MOST_ASKS ? againAt : null;
    }

    /** Lets a station that has been alone ask again. */
    void forgetAsks() {
        asks = 0;
    }

    /**
     * Returns the neighbour to ask now, if any. They take turns, because none gives the cards of the stations that it
     * reaches through this one.
     */
    @Nullable
    Neighbor helper(StationTable table, long now) {
        if (askAt == null || now - askAt < 0) {
            return null;
        }
        int known = table.knownInMesh();
        Neighbor helper = table.relays().stream()
                .filter(each ->
                        each.timesAsked < 2 ? isWorthAsking(known, each) : isFarBehind(known, each.latest.known()))
                .min(Comparator.<Neighbor>comparingInt(each -> each.timesAsked)
                        .thenComparingInt(each -> -each.latest.known()))
                .orElse(null);
        if (helper == null) {
            askAt = null;
            list |= table.relays().stream().anyMatch(each -> each.latest.known() > known && each.timesAsked < 2);
        }
        return helper;
    }

    boolean isAsking() {
        return askAt != null;
    }

    boolean isAsked() {
        return asker != null && !asker.lacks.isEmpty();
    }

    void otherLender(Callsign station, long now) {
        lenders.put(station, now);
    }

    boolean mayLend(long now) {
        return lenders.values().stream().filter(at -> now - at < HOUR).count() < MOST_LENDERS;
    }
}
