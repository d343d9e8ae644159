package io.pixstack.ax25.internal.beacon;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One beacon.
 *
 * @param text the operator's line, or null if this beacon leaves it out
 * @param sequence one more in each beacon, modulo {@link #SEQUENCES}
 * @param period how long the sender expects to take over its next beacon
 * @param young whether the sender started, or was alone, less than an hour ago
 * @param known how many stations with beacons the sender knows, itself included
 * @param digest what the sender knows of its mesh, or null if it is in none
 */
record Beacon(
        Card card,
        @Nullable String text,
        int sequence,
        long period,
        boolean young,
        int known,
        @Nullable Digest digest) {
    static final int SEQUENCES = 64;

    /**
     * What a station knows of its mesh.
     *
     * @param mesh the PID of the mesh's DSR
     * @param sum the same in any two stations that hold the same cards
     * @param hearsAll whether all the stations that the sender knows are its neighbours
     * @param borrowed whether this beacon's airtime is a loan
     * @param asked the tag of the neighbour that is asked for all the cards that are missing, or {@link #NOBODY}
     * @param listed the buckets of which the sightings name every station that the sender knows
     */
    record Digest(
            int mesh,
            int sum,
            boolean hearsAll,
            boolean borrowed,
            int asked,
            Buckets listed,
            List<Sighting> sightings) {
        static final int NOBODY = -1;

        boolean hasCards() {
            return sightings.stream().anyMatch(sighting -> sighting.card() != null);
        }
    }

    /** A run of {@link Hashes#bucket}s, which may wrap round. A long list goes out one run at a time. */
    record Buckets(int first, int count) {
        static final Buckets NONE = new Buckets(0, 0);
        static final Buckets ALL = new Buckets(0, Hashes.BUCKETS);

        boolean cover(long number) {
            return Math.floorMod(Hashes.bucket(number) - first, Hashes.BUCKETS) < count;
        }
    }
}
