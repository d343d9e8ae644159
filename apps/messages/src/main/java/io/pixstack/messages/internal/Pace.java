package io.pixstack.messages.internal;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Session;
import io.pixstack.api.util.Durations;
import java.time.Duration;
import java.util.random.RandomGenerator;

/** The waits that suit one way to a station, at the channel's present load. */
record Pace(LinkTiming timing, ChannelLoad load) {
    /** For a station to which there is no way at present. */
    static final Pace WIRE = new Pace(LinkTiming.FAST_WIRE, ChannelLoad.IDLE);

    /** A wire may lead to a slower link, and the far end has a disk to wait for. */
    private static final Duration SHORTEST_WAIT = Duration.ofSeconds(5);

    private static final Duration LONGEST_WAIT = Duration.ofHours(1);
    private static final int USUAL_PACKET = 100;
    private static final int RECEIPT = 12;

    static Pace of(Way way) {
        try (Session session = way.open()) {
            return new Pace(LinkTiming.of(session), ChannelLoad.of(session));
        }
    }

    /** Returns how long an answer may take when all goes well. */
    Duration roundTrip(int bytes) {
        return Durations.max(SHORTEST_WAIT, load.stretch(timing.transit(bytes).plus(timing.transit(RECEIPT))));
    }

    Duration roundTrip() {
        return roundTrip(USUAL_PACKET);
    }

    /** Returns the wait after some tries have failed. The jitter parts stations that started together. */
    Duration backOff(int bytes, int failures, RandomGenerator random) {
        Duration doubled = roundTrip(bytes).multipliedBy(1L << Math.min(failures, 12));
        return Durations.times(Durations.min(doubled, load.stretch(LONGEST_WAIT)), 1 + random.nextDouble() / 2);
    }

    /** Returns a random wait for something that many stations may do at once. */
    Duration scatter(RandomGenerator random) {
        return Durations.upTo(load.stretch(timing.turn(USUAL_PACKET).multipliedBy(8)), random);
    }
}
