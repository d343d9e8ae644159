package io.pixstack.messages.internal;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Session;
import io.pixstack.api.util.Durations;
import java.time.Duration;
import java.util.random.RandomGenerator;

/**
 * The waits that suit one way to a station, at the channel's present load.
 *
 * @param least the shortest wait for an answer
 */
record Pace(LinkTiming timing, ChannelLoad load, Duration least) {
    /** The far end has a disk to wait for. */
    private static final Duration LEAST_ON_LINK = Duration.ofSeconds(5);

    /** There may be a radio beyond a gateway. */
    private static final Duration LEAST_BEYOND_GATEWAY = Duration.ofSeconds(20);

    private static final Duration LONGEST_WAIT = Duration.ofHours(1);
    private static final int USUAL_PACKET = 100;
    private static final int RECEIPT = 12;

    /**
     * A mesh confirms each hop, so a packet that is late is nearly always in a queue. Repeating it then would lengthen
     * the queues until the mesh collapsed. The first wait is therefore a round trip for each hop, up to this many.
     */
    private static final int MOST_PATIENCE = 6;

    /** For a station to which there is no way at present. */
    static final Pace WIRE = new Pace(LinkTiming.FAST_WIRE, ChannelLoad.IDLE, LEAST_ON_LINK);

    static Pace of(Way way) {
        boolean far = way instanceof Way.Datagram datagram && datagram.beyondGateway();
        try (Session session = way.open()) {
            return new Pace(
                    LinkTiming.of(session), ChannelLoad.of(session), far ? LEAST_BEYOND_GATEWAY : LEAST_ON_LINK);
        }
    }

    /** Returns how long an answer may take when all goes well. */
    Duration roundTrip() {
        return Durations.max(least, thereAndBack(USUAL_PACKET));
    }

    /** Returns the wait after some tries have failed. The jitter parts stations that started together. */
    Duration backOff(int bytes, int failures, RandomGenerator random) {
        return Durations.times(leastBackOff(bytes, failures), 1 + random.nextDouble() / 2);
    }

    Duration leastBackOff(int failures) {
        return leastBackOff(USUAL_PACKET, failures);
    }

    /** Returns a random wait for something that many stations may do at once. */
    Duration scatter(RandomGenerator random) {
        return Durations.upTo(load.stretch(timing.turn(USUAL_PACKET).multipliedBy(8)), random);
    }

    private Duration leastBackOff(int bytes, int failures) {
        Duration first = Durations.max(least, thereAndBack(bytes).multipliedBy(Math.min(timing.hops(), MOST_PATIENCE)));
        return Durations.min(first.multipliedBy(1L << Math.min(failures, 12)), load.stretch(LONGEST_WAIT));
    }

    private Duration thereAndBack(int bytes) {
        return load.stretch(timing.transit(bytes).plus(timing.transit(RECEIPT)));
    }
}
