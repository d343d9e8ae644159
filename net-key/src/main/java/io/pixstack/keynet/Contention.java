package io.pixstack.keynet;

import io.pixstack.api.util.Durations;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;

/**
 * Shares a slow channel's airtime among the stations' routing packets. Each packet waits for a random part of a window,
 * which grows with the stations that may be sending too, and with the channel's load.
 */
final class Contention {
    private static final Duration MIN_WINDOW = Duration.ofMillis(5);
    private static final int MIN_PACKETS = 6;

    /** The packet times that each competitor adds to the window. A hidden one adds more, since it cannot defer. */
    private static final int PACKETS_FOR_A_NEIGHBOR = 4;

    private static final int PACKETS_FOR_A_HIDDEN_STATION = 6;

    private static final int DISCOVERY_WINDOWS = 3;

    private final Link<?> link;
    private int shared;
    private int hidden;

    Contention(Link<?> link) {
        this.link = link;
    }

    /**
     * Counts the competing stations from the neighbours' hellos: the most in any one hello that this node hears too,
     * and the most that it does not.
     */
    void recount() {
        Set<Integer> audible = new HashSet<>(link.neighborhood.heard());
        shared = 0;
        hidden = 0;
        for (KeyNeighbor neighbor : link.neighborhood.all()) {
            if (!neighbor.superseded) {
                int both = (int)
                        neighbor.heardTags.stream().filter(audible::contains).count();
                int others = neighbor.heardTags.size() - (neighbor.heardTags.contains(link.tag & 0xffff) ? 1 : 0);
                shared = Math.max(shared, both);
                hidden = Math.max(hidden, Math.min(Neighborhood.CAPACITY, others - both));
            }
        }
    }

    int hidden() {
        return hidden;
    }

    /** Returns the window for an answer to something that other stations may have heard too. */
    Duration window() {
        return windowAmong(shared);
    }

    /** Returns the window for the rest of a series of updates. Only stations with more to send compete with it. */
    Duration windowToContinue() {
        return windowAmong((int) link.neighborhood.all().stream()
                .filter(KeyNeighbor::hasMoreToTell)
                .count());
    }

    /** Returns how long stations that can hear each other take to find that out. */
    Duration discoveryTime() {
        return window().multipliedBy(DISCOVERY_WINDOWS);
    }

    private Duration windowAmong(int rivals) {
        if (!link.isSlow) {
            return Durations.max(MIN_WINDOW, link.packetTime.multipliedBy(MIN_PACKETS));
        }
        int packets = PACKETS_FOR_A_NEIGHBOR * rivals + PACKETS_FOR_A_HIDDEN_STATION * hidden;
        Duration least = link.packetTime.multipliedBy(MIN_PACKETS);
        return Durations.max(least, link.load().stretch(link.packetTime.multipliedBy(packets)));
    }
}
