package io.pixstack.ip.routing;

import io.pixstack.api.Context;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.Text;
import java.time.Duration;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;

/**
 * Warns when a protocol's periodic packets, such as hellos, leave too little of a shared channel for traffic. It warns
 * at most once at the start, and once more for the stations that are heard later.
 */
public final class Upkeep {
    /** Stations that cannot hear each other lose most of their frames well before the channel is full. */
    private static final double MAX_SHARE = 0.2;

    /** The advice leaves room for the network to grow. */
    private static final double ADVISED_SHARE = 0.11;

    private static final int FEW_STATIONS = 3;
    private static final int USUAL_STATIONS = 10;

    private final Context context;
    private final String option;
    private final Duration interval;
    private final IntFunction<Duration> airtime;
    private final String cure;
    private int lastCount;
    private boolean warned;

    /**
     * Makes the warnings for one interface.
     *
     * @param option the name of the option that sets {@code interval}
     * @param airtime the airtime that one station uses in each interval, given how many stations share the channel
     * @param cure text for the end of the advice, such as other options that must change too
     */
    public Upkeep(Context context, String option, Duration interval, IntFunction<Duration> airtime, String cure) {
        this.context = context;
        this.option = option;
        this.interval = interval;
        this.airtime = airtime;
        this.cure = cure;
    }

    /**
     * Returns the wait for the next periodic packet, with jitter that keeps stations out of step. The jitter usually
     * only shortens the wait. On a slow link it must exceed a frame's airtime, so it may also lengthen the wait, if the
     * timeout leaves room.
     *
     * @param timeout how long the listeners wait for a packet before they give this station up
     */
    public static Duration jittered(Duration interval, Duration timeout, boolean slow, RandomGenerator random) {
        if (slow && timeout.compareTo(interval.multipliedBy(3)) >= 0) {
            return Durations.times(interval, 0.8 + 0.4 * random.nextDouble());
        }
        return interval.minus(Durations.upTo(interval.dividedBy(10), random));
    }

    /**
     * Warns if even a few stations would not fit. Call it from the protocol's constructor, so that
     * {@code pixstack check} shows the warning.
     */
    public void checkAtStart() {
        if (share(FEW_STATIONS) > MAX_SHARE) {
            context.warn(
                    "with '{}' at {}, the upkeep of only {} stations takes {}% of this channel; set '{}' to {} on"
                            + " every station, which suits {} of them" + cure,
                    option,
                    Text.duration(interval),
                    FEW_STATIONS,
                    percent(FEW_STATIONS),
                    option,
                    Text.duration(advice(USUAL_STATIONS)),
                    USUAL_STATIONS);
        }
    }

    /**
     * Warns, once, if the stations that share the channel do not fit. Call it at each interval. It waits until their
     * number has stopped growing, since advice given earlier would be too low.
     *
     * @param stations how many share the channel, including this one
     * @return whether the number was judged: it is more than one, and has stopped growing
     */
    public boolean check(int stations) {
        boolean settled = stations > 1 && stations <= lastCount;
        lastCount = stations;
        if (settled && !warned && share(stations) > MAX_SHARE) {
            warned = true;
            context.warn(
                    "with '{}' at {}, the upkeep of the {} stations heard so far takes {}% of this channel; set '{}'"
                            + " to {} or more on every station" + cure,
                    option,
                    Text.duration(interval),
                    stations,
                    percent(stations),
                    option,
                    Text.duration(advice(stations)));
        }
        return settled;
    }

    private double share(int stations) {
        return (double) stations * airtime.apply(stations).toNanos() / interval.toNanos();
    }

    private long percent(int stations) {
        return Math.round(100 * share(stations));
    }

    /** Returns an interval that fits, as a round number. */
    private Duration advice(int stations) {
        double seconds = interval.toMillis() / 1000.0 * share(stations) / ADVISED_SHARE;
        long step = seconds > 60 ? 60 : 10;
        return Duration.ofSeconds((long) Math.ceil(seconds / step) * step);
    }
}
