package io.pixstack.ax25.internal.beacon;

import org.jspecify.annotations.Nullable;

/**
 * What a beacon's sender knows of one other station.
 *
 * @param card the station's card, or null if only {@code tag} and {@code check} stand for it
 * @param age how long ago its last beacon was heard
 * @param link the last link on the way to it, or null if that is left out
 */
record Sighting(
        @Nullable Card card,
        int tag,
        int check,
        long age,
        int hops,
        @Nullable Link link) {
    static final int MOST_HOPS = 63;

    /**
     * The link over which a station is heard.
     *
     * @param parent the {@link Hashes#parent} of the station that hears it, or 0 if that is the sender
     * @param quality the share of its beacons that arrive, from 0 to {@link #PERFECT}
     */
    record Link(int parent, int quality) {
        static final int PERFECT = 15;
    }
}
