package io.pixstack.arp;

import io.pixstack.api.LinkTiming;
import io.pixstack.api.internal.Durations;
import java.time.Duration;
import java.util.random.RandomGenerator;

/**
 * ARP's timers and limits on one link.
 *
 * @param oneHop how long an ARP packet takes over one hop
 */
record ARPTimes(Duration oneHop, int hops) {
    private static final Duration SHORTEST_TIMEOUT = Duration.ofMillis(500);
    private static final Duration SHORTEST_LIFETIME = Duration.ofMinutes(1);
    private static final Duration LONGEST_LIFETIME = Duration.ofHours(4);
    private static final Duration SHORTEST_GAP = Duration.ofMillis(2);
    private static final Duration BURST_TIME = Duration.ofSeconds(1);

    static ARPTimes of(LinkTiming timing, int packetLength) {
        return new ARPTimes(timing.withHops(1).transit(packetLength), timing.hops());
    }

    /** A mesh floods a broadcast with no acknowledgement, so it loses many. */
    int tries() {
        return hops > 1 ? 6 : 4;
    }

    /**
     * The jitter is longer than a packet's airtime, so hidden stations that collided fall out of step. The last try
     * waits longer, because no later one would catch a slow reply.
     */
    Duration timeout(boolean last, RandomGenerator random) {
        return Durations.times(shortestTimeout(), (last ? 2 : 1) + random.nextDouble() / 2);
    }

    /** Returns the most that all the tries take, if the rate limit delays none. */
    Duration patience() {
        return Durations.times(shortestTimeout(), 1.5 * tries() + 1);
    }

    /** Keeps the upkeep of a mapping to a few thousandths of the link's time. */
    Duration lifetime() {
        return Durations.min(LONGEST_LIFETIME, Durations.max(SHORTEST_LIFETIME, oneHop.multipliedBy(1000L * hops)));
    }

    /** Returns the least time between two checks of one mapping. */
    Duration checkGap() {
        return lifetime().dividedBy(16);
    }

    /** Returns the sustained time between two packets under one rate limit. */
    Duration packetGap() {
        return Durations.max(SHORTEST_GAP, oneHop.multipliedBy(Math.max(2, hops / 2)));
    }

    int burst() {
        return (int) Math.max(8, BURST_TIME.dividedBy(packetGap()) / 2);
    }

    /** A round trip, and two more packets' time for others that are using the channel. */
    private Duration shortestTimeout() {
        return Durations.max(SHORTEST_TIMEOUT, oneHop.multipliedBy(2L * hops + 2));
    }
}
