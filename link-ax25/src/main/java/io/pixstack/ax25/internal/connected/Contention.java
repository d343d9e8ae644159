package io.pixstack.ax25.internal.connected;

import static io.pixstack.ax25.internal.connected.LinkParameters.USUAL_FRAME;

import io.pixstack.api.Context;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.RecentMap;
import io.pixstack.ax25.Callsign;
import java.time.Duration;
import java.util.Map;

/**
 * How long a station's links hold back before they use a channel on which other links are busy. A TNC's few slots cannot
 * keep a crowd apart, and do nothing for stations that cannot hear each other. Losses widen the window and successes
 * narrow it. It is bounded by the number of other links, so a lone link on a noisy channel never waits.
 */
final class Contention {
    private static final int MOST_DIRECTIONS = 128;

    /** Hidden stations do best when each sends about once in twice the time that all their bursts take. */
    private static final int BURSTS_PER_HIDDEN_STATION = 4;

    private static final int CROWD = 3;
    private static final double NARROWING = 0.8;
    private static final int USUAL_BURST = 4 * USUAL_FRAME;

    /** A link counts as busy for this many frames' time after it was heard, and for longer in a wide window. */
    private static final int MEMORY = 20;

    /** The latest frame in one direction of a link. */
    private record Heard(long at, boolean repeated) {}

    /** How many other links are busy, and how many of those have an end that this station cannot hear. */
    private record Rivals(int all, int hidden) {}

    private final Context context;
    private final Duration slot;
    private final Duration burst;
    private final Map<LinkKey, Heard> directions = new RecentMap<>(() -> MOST_DIRECTIONS);
    private Duration window = Duration.ZERO;

    Contention(Context context, LinkTiming timing) {
        this.context = context;
        slot = timing.transit(USUAL_FRAME);
        burst = timing.transit(USUAL_BURST).plus(timing.transit(0));
    }

    /**
     * Learns of a frame of any link, sent or heard.
     *
     * @param repeated whether the link has digipeaters
     */
    void observe(Callsign source, Callsign destination, boolean repeated) {
        directions.put(new LinkKey(source, destination), new Heard(context.nanoTime(), repeated));
    }

    void failed(LinkKey own) {
        window = Durations.max(slot, window.multipliedBy(2));
        bound(own);
    }

    void succeeded() {
        window = window.compareTo(slot) < 0 ? Duration.ZERO : Durations.times(window, NARROWING);
    }

    boolean isCrowded(LinkKey own) {
        Rivals rivals = rivalsOf(own);
        return rivals.all() >= CROWD || rivals.hidden() > 0;
    }

    /** Draws a wait. */
    Duration draw(LinkKey own) {
        bound(own);
        return window.isZero()
                ? window
                : Durations.times(window, context.random().nextDouble());
    }

    private void bound(LinkKey own) {
        Rivals rivals = rivalsOf(own);
        Duration widest = burst.multipliedBy((long) BURSTS_PER_HIDDEN_STATION * rivals.hidden())
                .plus(slot.multipliedBy(2L * (rivals.all() - rivals.hidden())));
        window = Durations.min(window, widest);
    }

    private Rivals rivalsOf(LinkKey own) {
        long memory = slot.multipliedBy(MEMORY).plus(window.multipliedBy(3)).toNanos();
        directions.values().removeIf(heard -> context.nanoTime() - heard.at() > memory);
        int all = 0;
        int hidden = 0;
        for (Map.Entry<LinkKey, Heard> each : directions.entrySet()) {
            LinkKey key = each.getKey();
            boolean bothWays = directions.containsKey(key.reversed());
            boolean isCounted = bothWays && key.local().compareTo(key.remote()) > 0;
            if (!isCounted && !key.equals(own) && !key.equals(own.reversed())) {
                all++;
                hidden += !bothWays || each.getValue().repeated() ? 1 : 0;
            }
        }
        return new Rivals(all, hidden);
    }
}
