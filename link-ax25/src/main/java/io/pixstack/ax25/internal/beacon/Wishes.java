package io.pixstack.ax25.internal.beacon;

import io.pixstack.api.util.RecentMap;
import io.pixstack.ax25.Callsign;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the neighbours' beacons have given this station reason to say, apart from the cards in {@link Neighbor#lacks}. */
final class Wishes {
    /** So many neighbours may lend their airtime in an hour, whatever one station asks of them. */
    private static final int MOST_LENDERS = 2;

    private static final long HOUR = Duration.ofHours(1).toNanos();

    /** Whether to send the list soon, because a neighbour knows stations that this one does not. */
    boolean list;

    /** The neighbour to ask for them, if they are many. */
    @Nullable
    Neighbor helper;

    /** A neighbour that knows few stations, and has yet to hear anyone whom it could ask. */
    @Nullable
    Neighbor stranger;

    /** A neighbour that has asked this station. */
    @Nullable
    Neighbor asker;

    /** Whether a neighbour has shown that it has this station's card. */
    boolean isKnown;

    /** When each other station was last heard to lend, or to be asked to. */
    private final Map<Callsign, Long> lenders = new RecentMap<>(() -> MOST_LENDERS);

    void otherLender(Callsign station, long now) {
        lenders.put(station, now);
    }

    boolean mayLend(long now) {
        return lenders.values().stream().filter(at -> now - at < HOUR).count() < MOST_LENDERS;
    }
}
