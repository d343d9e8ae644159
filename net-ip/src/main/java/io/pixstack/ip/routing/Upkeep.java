package io.pixstack.ip.routing;

import io.pixstack.api.Context;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.Text;
import java.time.Duration;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;

/**
 * Warns when what a protocol sends at a fixed interval, such as hellos, leaves too little of a shared channel for
 * traffic. It warns at most once at the start, and once for the stations that turn up later.
 */
public final class Upkeep {
    /** Stations that cannot hear each other lose most of their frames well before the channel is full. */
    private static final double MOST_SHARE = 0.2;

    /** The advice leaves room for the network to grow. */
    private static final double ADVISED_SHARE = 0.11;

    private static final int FEW_STATIONS = 3;
    private static final int USUAL_STATIONS = 10;

    private final Context context;
    private final String option;
    private final Duration interval;
    private final IntFunction<Duration> airtime;
    private final String cure;
    private boolean warned;

    /**
     * Makes one that has not warned yet.
     *
     * @param option the name of the option that sets {@code interval}
     * @param airtime what one station sends in each interval, given how many stations share the channel
     */
    public Upkeep(Context context, String option, Duration interval, IntFunction<Duration> airtime) {
        this(context, option, interval, airtime, "");
    }

    /** Makes one whose advice ends with {@code cure}, such as other options that must change too. */
    public Upkeep(Context context, String option, Duration interval, IntFunction<Duration> airtime, String cure) {
        this.context = context;
        this.option = option;
        this.interval = interval;
        this.airtime = airtime;
        this.cure = cure;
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

    /** Warns if even a few stations would not fit. From a constructor, that reaches {@code check}. */
    public void checkAtStart() {
        if (share(FEW_STATIONS) > MOST_SHARE) {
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

    /** Warns, the first time, if the stations that share the channel do not fit. The count includes this one. */
    public void check(int stations) {
        if (!warned && share(stations) > MOST_SHARE) {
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
