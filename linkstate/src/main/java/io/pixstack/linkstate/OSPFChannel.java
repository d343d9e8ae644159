package io.pixstack.linkstate;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.util.Durations;
import io.pixstack.linkstate.internal.LSAKey;
import java.time.Duration;

/** The timers of one interface. On a slow link they grow with the number of routers and with the load. */
final class OSPFChannel {
    private static final int MAX_DOUBLINGS = 3;

    /** This limit leaves a refreshed LSA several tries before the old instance reaches MaxAge. */
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(8);

    /** An LSA may wait a round at each hop, and must not grow old on its way. */
    private static final Duration LONGEST_STRETCHED_ROUND = Duration.ofMinutes(2);

    private static final Duration YOUNG_REFRESH_AGE = Duration.ofMinutes(3);
    private static final Duration LONGEST_GATHERING = Duration.ofMinutes(5);

    final LinkTiming timing;
    final boolean slow;

    private final OSPFInterface link;
    private final Settings.Link settings;
    private final Duration frame;

    OSPFChannel(OSPFInterface link) {
        this.link = link;
        settings = link.settings;
        timing = LinkTiming.of(link.via.link());
        slow = timing.isSlow();
        frame = timing.turn(settings.mtu());
    }

    /** Returns whether routers hear each other's floods, and need not all be adjacent. */
    boolean isOverheard() {
        return slow && settings.network() == OSPFNetwork.POINT_TO_MULTIPOINT;
    }

    boolean isPointToPoint() {
        return settings.network() == OSPFNetwork.POINT_TO_POINT;
    }

    boolean isJammed() {
        return slow && load().isJammed();
    }

    /** Returns the most routers that share the channel here or at any neighbour, where hidden ones collide. */
    int stations() {
        int most = link.neighbors().size();
        for (OSPFNeighbor neighbor : link.neighbors()) {
            most = Math.max(most, neighbor.hearsCount());
        }
        return 1 + most;
    }

    /** Returns the time in which every router can send one packet. It is zero on a fast link. */
    Duration round() {
        if (!slow) {
            return Duration.ZERO;
        }
        Duration idle = frame.multipliedBy(Math.max(2, stations()));
        return Durations.min(stretch(idle), Durations.max(idle, LONGEST_STRETCHED_ROUND));
    }

    /** Returns a random wait, so that routers that react to one packet do not all send at once. */
    Duration jitter(double rounds) {
        return slow ? Durations.upTo(Durations.times(round(), rounds), link.context.random()) : Duration.ZERO;
    }

    Duration stretch(Duration wait) {
        return slow ? load().stretch(wait) : wait;
    }

    /** Returns an acknowledgement's longest delay, well below the retransmission timeout (section 13.5). */
    Duration ackDelay(LSAKey key) {
        if (!slow) {
            return settings.retransmit().dividedBy(8);
        }
        return Durations.min(gathering(key), Durations.times(firstAckWait(key), 0.6));
    }

    /** Returns the timeout for an answer that is not delayed, given how often the packet has been repeated. */
    Duration answerWait(int repeats) {
        return backOff(stretch(settings.retransmit()), repeats);
    }

    /** Returns the timeout for an acknowledgement, given how often the LSA has been repeated. */
    Duration ackWait(LSAKey key, int repeats) {
        return slow ? backOff(firstAckWait(key), repeats) : settings.retransmit();
    }

    private Duration firstAckWait(LSAKey key) {
        Duration wait = stretch(settings.retransmit());
        return bounded(settings.retransmitIsGiven() ? wait : wait.plus(Durations.times(gathering(key), 1.5)));
    }

    /** Returns how long acknowledgements may gather. A young refresh can wait longer, since it changes no route. */
    private Duration gathering(LSAKey key) {
        Duration usual = round().multipliedBy(2);
        Database.Entry entry = link.area.database.get(key);
        return entry != null && entry.renewal && entry.age(link.context.nanoTime()) < YOUNG_REFRESH_AGE.toSeconds()
                ? Durations.max(usual, Durations.min(usual.multipliedBy(4), LONGEST_GATHERING))
                : usual;
    }

    /** RFC 4222, section 2, recommendation 3. */
    private Duration backOff(Duration first, int repeats) {
        if (!slow) {
            return first;
        }
        return Durations.times(
                bounded(first.multipliedBy(1L << Math.min(repeats, MAX_DOUBLINGS))),
                1 + link.context.random().nextDouble() / 2);
    }

    private Duration bounded(Duration wait) {
        return Durations.min(wait, Durations.max(LONGEST_WAIT, settings.retransmit()));
    }

    private ChannelLoad load() {
        return ChannelLoad.of(link.via.link());
    }
}
