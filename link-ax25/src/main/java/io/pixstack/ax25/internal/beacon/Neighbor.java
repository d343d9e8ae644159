package io.pixstack.ax25.internal.beacon;

import io.pixstack.ax25.Callsign;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** A station whose beacons this one hears, and what they have said. */
final class Neighbor {
    /** Quality is the share that arrived of this many beacons. */
    private static final int REMEMBERED = 16;

    /** A neighbour that has heard none of this many beacons cannot hear this station. */
    private static final int DEAF_AFTER = 4;

    final Callsign callsign;

    /** The stations that it hears, each with the quality that it gave. */
    final Map<Callsign, Integer> hears = new LinkedHashMap<>();

    /** The stations whose cards it is thought to lack, and whether each is news that should hasten a beacon. */
    final Map<Callsign, Boolean> lacks = new LinkedHashMap<>();

    /** The stations whose cards it was last sent as news, until it is heard again. */
    private final Set<Callsign> toPassOn = new LinkedHashSet<>();

    Beacon latest;
    String text = "";

    /** Whether it is in this station's mesh, and so leads to the stations that it tells of. */
    boolean relays;

    /** More than 1 if its beacons come through digipeaters. */
    int hops = 1;

    /** The station from whose transmitter they come. */
    Callsign transmitter;

    /** How long it is expected to take between beacons. */
    long period;

    long beaconAt;

    /** When any frame of its was last heard. */
    long frameAt;

    /** A bit for each of its recent beacons, set if it arrived, the latest lowest. */
    private int arrivals = 1;

    private int expected = 1;

    /** Whether its last list left this station out of those that it hears, and how many beacons it has been sent. */
    private boolean isUnaware;

    private int beaconsSent;

    int timesAsked;

    Neighbor(Beacon first, long now) {
        callsign = first.card().callsign();
        transmitter = callsign;
        latest = first;
        beaconAt = now;
        frameAt = now;
    }

    void heard(Beacon beacon, long now) {
        // The sequence starts again after a restart.
        int gap = beacon.card().version() == latest.card().version()
                ? Math.floorMod(beacon.sequence() - latest.sequence(), Beacon.SEQUENCES)
                : 1;
        arrivals = ((arrivals << Math.min(gap, REMEMBERED)) | 1) & ((1 << REMEMBERED) - 1);
        expected = Math.min(REMEMBERED, expected + gap);
        toPassOn.clear();
        if (!beacon.card().equals(latest.card()) || (beacon.young() && !latest.young())) {
            // It has restarted, and deserves a fresh try.
            beaconsSent = 0;
        }
        latest = beacon;
        beaconAt = now;
        frameAt = now;
    }

    void setAware(boolean hearsThisStation) {
        isUnaware = !hearsThisStation;
        beaconsSent = hearsThisStation ? 0 : beaconsSent;
    }

    /** Returns whether the link works only from it to this station, so that cards for it would be wasted. */
    boolean isDeaf() {
        return isUnaware && beaconsSent >= DEAF_AFTER;
    }

    /** Records that these cards have gone out. Returns whether any was news that may need telling once more. */
    boolean sent(Set<Callsign> cards, boolean mayRetell) {
        Set<Callsign> retold = Set.copyOf(toPassOn);
        toPassOn.clear();
        beaconsSent = Math.min(beaconsSent + 1, DEAF_AFTER);
        if (isDeaf()) {
            lacks.clear();
        }
        for (Callsign station : cards) {
            if (Boolean.TRUE.equals(lacks.remove(station)) && mayRetell && !retold.contains(station)) {
                toPassOn.add(station);
            }
        }
        return !toPassOn.isEmpty();
    }

    void mayHaveMissedNews() {
        toPassOn.forEach(station -> lacks.put(station, true));
    }

    /** Returns the share of its beacons that arrive, from 0 to {@link Sighting.Link#PERFECT}. */
    int quality() {
        return (int) Math.round(Sighting.Link.PERFECT * (1 - loss()));
    }

    double loss() {
        return 1 - (double) Integer.bitCount(arrivals) / expected;
    }

    /** Returns whether what {@code other} sends is likely to reach it. Links mostly work both ways. */
    boolean isInRangeOf(Neighbor other) {
        return hears.containsKey(other.callsign) || other.hears.containsKey(callsign);
    }

    boolean holdsTheSame(int sum) {
        Beacon.Digest digest = latest.digest();
        return digest != null && digest.sum() == sum;
    }

    boolean hearsAll() {
        Beacon.Digest digest = latest.digest();
        return digest != null && digest.hearsAll();
    }
}
