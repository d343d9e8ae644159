package io.pixstack.api.internal;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.LinkTiming;
import java.time.Duration;
import java.util.random.RandomGenerator;

/** What ARP and the routing protocols take for a slow channel, and for a jammed one. */
public final class SlowChannel {
    private static final int SHORT_PACKET = 32;
    private static final Duration SLOW_AIRTIME = Duration.ofMillis(20);

    /** Frames that collide are not heard, so a jammed channel looks far from full. */
    private static final double JAMMED = 1 / 3.0;

    private SlowChannel() {}

    /** Returns whether even a short packet costs enough to be worth sparing. */
    public static boolean isSlow(LinkTiming timing) {
        return timing.airtime(SHORT_PACKET).compareTo(SLOW_AIRTIME) >= 0;
    }

    /** Returns whether the channel is so full that a neighbour's silence proves nothing. */
    public static boolean isJammed(ChannelLoad load) {
        return load.busy() >= JAMMED;
    }

    /**
     * Returns the wait for the next periodic packet, with jitter that keeps stations out of step. On a slow link the
     * jitter must be longer than a frame, so it lengthens the wait too, if the listeners' timeout leaves room.
     */
    public static Duration jittered(Duration interval, Duration timeout, boolean slow, RandomGenerator random) {
        if (slow && timeout.compareTo(interval.multipliedBy(3)) >= 0) {
            return Durations.times(interval, 0.8 + 0.4 * random.nextDouble());
        }
        return interval.minus(Durations.upTo(interval.dividedBy(10), random));
    }

    /** Returns how long a packet keeps the stations nearby from sending. On a mesh they hear it relayed too. */
    public static Duration turn(LinkTiming timing, int bytes) {
        return timing.withHops(Math.min(2, timing.hops())).transit(bytes);
    }
}
