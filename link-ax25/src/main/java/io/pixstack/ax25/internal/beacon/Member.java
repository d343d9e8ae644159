package io.pixstack.ax25.internal.beacon;

import io.pixstack.ax25.Callsign;
import org.jspecify.annotations.Nullable;

/** A station whose card is known, and the way to it. Once it has gone it is kept, so that old gossip cannot revive it. */
final class Member {
    final Callsign callsign;
    final long number;
    private Card card;
    private long cardHash;

    /** The neighbour that leads to it, which may be itself, or null if it has gone. */
    @Nullable
    Neighbor via;

    int hops;

    /** When it sent the latest beacon of which news has come by this way. */
    long heardAt;

    /** The same, by any way. */
    long latestAt;

    /** Set when the way grows longer. News of a shorter way that is no later than this may be this station's own echo. */
    @Nullable
    Long ownNewsUntil;

    @Nullable
    Long restartedAt;

    /** When it goes unless {@link #via} tells of it again, which has stopped doing so. */
    @Nullable
    Long doubtedUntil;

    /** When it was learned of, came back, changed its card or went. */
    long changedAt;

    /** The last link on the way, if it is known and the station is not a neighbour. */
    Sighting.@Nullable Link link;

    /** Whether {@link #link} has changed since a beacon last gave it. */
    boolean linkIsNews;

    Member(Card card, long heardAt) {
        this.heardAt = heardAt;
        latestAt = heardAt;
        callsign = card.callsign();
        number = Hashes.number(callsign);
        this.card = card;
        cardHash = card.hash();
    }

    Card card() {
        return card;
    }

    long cardHash() {
        return cardHash;
    }

    void setCard(Card other) {
        card = other;
        cardHash = other.hash();
    }

    void heardAnyhow(long at) {
        latestAt = at - latestAt > 0 ? at : latestAt;
    }

    boolean isPresent() {
        return via != null;
    }

    /** Returns it as a neighbour, if it is one. */
    @Nullable
    Neighbor direct() {
        return via != null && via.callsign.equals(callsign) ? via : null;
    }

    /** Returns whether it belongs in this station's digest. */
    boolean isInMesh() {
        return via != null && via.relays && hops <= Sighting.MOST_HOPS;
    }
}
