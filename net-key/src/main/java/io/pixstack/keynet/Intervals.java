package io.pixstack.keynet;

import io.pixstack.api.util.Durations;
import io.pixstack.keynet.internal.Advert;
import io.pixstack.keynet.internal.RoutingFormat;
import java.time.Duration;

/**
 * Works out the hello and renewal intervals that keep a settled network's upkeep under 5% of a slow channel, for all
 * stations together. Each node advertises its airtime, and all slow nodes are assumed to share one channel. What hellos
 * and renewals leave of the 5% is for repairs.
 */
final class Intervals {
    static final Duration LONGEST_LIFETIME = Duration.ofDays(7);
    static final int RENEWALS_IN_A_LIFETIME = 3;
    static final int HELLOS_IN_A_HOLD = 5;

    private static final double SHARE_OF_HELLOS = 0.02;
    private static final double SHARE_OF_RENEWALS = 0.012;
    private static final Duration MIN_HELLO = Duration.ofSeconds(3);
    private static final Duration LONGEST_HELLO = Duration.ofHours(3);
    private static final Duration MIN_RENEWAL = Duration.ofMinutes(2);

    /** A hidden station counts double, since a hello spoils its frames for longer than the hello lasts. */
    private static final int HIDDEN_WEIGHT = 2;

    private static final int FEWEST_ASSUMED = 5;

    /** A node chooses its first lifetime before it knows of the others, and so allows for this many. */
    private static final int ASSUMED_CROWD = 40;

    private int nodes = 1;
    private int slowNodes;
    private long airtimeMillis;

    /** Adds or removes the advertisement of a reachable node. {@code change} is 1 or -1. */
    void count(Advert advert, int change) {
        nodes += change;
        slowNodes += advert.airtimeMillis() > 0 ? change : 0;
        airtimeMillis += (long) change * advert.airtimeMillis();
    }

    Duration hello(Link<?> link) {
        int neighbors = link.neighborhood.all().size();
        int others = Math.max(
                neighbors + HIDDEN_WEIGHT * link.contention.hidden(), link.packetTime.toMillis() > 0 ? slowNodes : 0);
        // A station that hears nobody may be unable to receive, while many others hear it.
        int stations = neighbors == 0 && link.isSlow ? Math.max(1 + others, FEWEST_ASSUMED) : 1 + others;
        Duration round =
                link.timing.airtime(RoutingFormat.headerLength(neighbors)).multipliedBy(stations);
        return Durations.min(LONGEST_HELLO, Durations.max(MIN_HELLO, Durations.times(round, 1 / SHARE_OF_HELLOS)));
    }

    /** Returns the airtime of one advertisement on its way through the whole network. */
    Duration flood(int ownMillis) {
        return Duration.ofMillis(Math.max(airtimeMillis + ownMillis, (long) FEWEST_ASSUMED * ownMillis));
    }

    Duration renewal(int ownMillis) {
        return bounded(Durations.times(flood(ownMillis), Math.max(nodes, FEWEST_ASSUMED) / SHARE_OF_RENEWALS));
    }

    /** Returns the time between renewals that {@link #ASSUMED_CROWD} nodes like this one would need. */
    Duration renewalInACrowd(int ownMillis) {
        return bounded(
                Durations.times(Duration.ofMillis(ownMillis), ASSUMED_CROWD * ASSUMED_CROWD / SHARE_OF_RENEWALS));
    }

    private Duration bounded(Duration forAirtime) {
        // Each node checks every renewal's signature, so limit the whole network to one renewal a second.
        Duration least = Durations.max(MIN_RENEWAL, Duration.ofSeconds(nodes));
        return Durations.min(LONGEST_LIFETIME.dividedBy(RENEWALS_IN_A_LIFETIME), Durations.max(least, forAirtime));
    }
}
