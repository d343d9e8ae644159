package io.pixstack.arp;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.util.Durations;
import java.time.Duration;
import java.util.random.RandomGenerator;

/**
 * ARP's timers and limits on one link.
 *
 * @param oneHop how long an ARP packet takes over one hop
 * @param isSlow whether requests cost enough to be worth sparing
 */
record ARPTimes(Duration oneHop, boolean isSlow, int hops, ChannelLoad load) {
    /** With its jitter, this gap allows two requests in the ten minutes after a station has come back. */
    private static final Duration LONGEST_ABSENCE_GAP = Duration.ofMinutes(4);

    private static final Duration SHORTEST_TIMEOUT = Duration.ofMillis(500);
    private static final Duration SHORTEST_LIFETIME = Duration.ofMinutes(1);
    private static final Duration LONGEST_LIFETIME = Duration.ofHours(4);
    private static final Duration SHORTEST_GAP = Duration.ofMillis(2);
    private static final Duration BURST_TIME = Duration.ofSeconds(1);

    static ARPTimes of(LinkTiming timing, ChannelLoad load, int packetLength) {
        return new ARPTimes(timing.withHops(1).transit(packetLength), timing.isSlow(), timing.hops(), load);
    }

    boolean isJammed() {
        return load.isJammed();
    }

    /** On a slow link the link's own failure counts as the unicast, and one broadcast looks for a replacement. */
    int recheckTries() {
        return isSlow() ? 1 : 3;
    }

    /** A mesh gets more tries, since it floods a broadcast with no acknowledgement and loses many. */
    int tries() {
        return hops > 1 ? 6 : 4;
    }

    /**
     * The jitter is longer than a packet's airtime, so hidden stations that collided fall out of step. The last try
     * waits longer, because no later one would catch a slow reply.
     */
    Duration timeout(boolean last, RandomGenerator random) {
        return Durations.times(answerTime(), (last ? 2 : 1) + random.nextDouble() / 2);
    }

    /** Returns the most that all the tries take, if the rate limit delays none. */
    Duration maxResolutionTime() {
        return Durations.times(answerTime(), 1.5 * tries() + 1);
    }

    /** Returns how long an answer may take at the present load. */
    Duration answerTime() {
        return load.stretch(shortestTimeout());
    }

    /** Returns the least time from one request to the next, given how many have had no answer. */
    Duration absenceGap(int unanswered) {
        if (unanswered < tries()) {
            return Duration.ZERO;
        }
        return Durations.min(LONGEST_ABSENCE_GAP, answerTime().multipliedBy(2L << Math.min(16, unanswered - tries())));
    }

    /** Returns the pause after which an absent address gets all its tries again, at no extra cost on average. */
    Duration absenceMemory() {
        return LONGEST_ABSENCE_GAP.multipliedBy(tries());
    }

    /** Returns the most jitter to add to a wait that many stations share. */
    Duration jitter(Duration wait) {
        return Durations.max(shortestTimeout(), wait.dividedBy(4));
    }

    /** Returns a time in which every neighbour can send a packet without colliding. */
    Duration crowdSpread() {
        return Durations.max(shortestTimeout().multipliedBy(4), oneHop.multipliedBy(8L * load.neighbors()));
    }

    /** Returns a mapping's lifetime, which keeps its upkeep to a few thousandths of the link's time. */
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

    /** Returns the sustained time between requests, which grows with the load. On a slow mesh each is a flood. */
    Duration requestGap() {
        return load.stretch(isSlow() && hops > 1 ? shortestTimeout() : packetGap());
    }

    int burst() {
        return (int) Math.max(8, BURST_TIME.dividedBy(packetGap()) / 2);
    }

    /** A round trip, and two more packets' time for others that are using the channel. */
    private Duration shortestTimeout() {
        return Durations.max(SHORTEST_TIMEOUT, oneHop.multipliedBy(2L * hops + 2));
    }
}
