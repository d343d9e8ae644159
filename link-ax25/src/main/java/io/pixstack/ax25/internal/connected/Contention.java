package io.pixstack.ax25.internal.connected;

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
    private static final int MOST_RIVALS = 128;

    /** Hidden stations do best when each sends about once in twice the time that all their bursts take. */
    private static final int BURSTS_PER_HIDDEN_STATION = 4;

    private static final double NARROWING = 0.8;
    private static final int USUAL_FRAME = 256;
    private static final int USUAL_BURST = 4 * USUAL_FRAME;

    /** A link counts as busy for this many frames' time after it was heard, and for longer in a wide window. */
    private static final int MEMORY = 20;

    private final Context context;
    private final Duration slot;
    private final Duration burst;

    /** When each direction of each other link was last heard. A link that is heard one way has a hidden end. */
    private final Map<LinkKey, Long> rivals = new RecentMap<>(() -> MOST_RIVALS);

    private Duration window = Duration.ZERO;

    Contention(Context context, LinkTiming timing) {
        this.context = context;
        slot = timing.transit(USUAL_FRAME);
        burst = timing.transit(USUAL_BURST).plus(timing.transit(0));
    }

    /** Learns of a frame between two other stations. */
    void heard(Callsign source, Callsign destination) {
        rivals.put(new LinkKey(source, destination), context.nanoTime());
    }

    void failed() {
        window = Durations.max(slot, window.multipliedBy(2));
        bound();
    }

    void succeeded() {
        window = window.compareTo(slot) < 0 ? Duration.ZERO : Durations.times(window, NARROWING);
    }

    /** Draws a wait. */
    Duration draw() {
        bound();
        return window.isZero()
                ? window
                : Durations.times(window, context.random().nextDouble());
    }

    private void bound() {
        long memory = slot.multipliedBy(MEMORY).plus(window.multipliedBy(3)).toNanos();
        rivals.values().removeIf(heardAt -> context.nanoTime() - heardAt > memory);
        long hidden = rivals.keySet().stream()
                .filter(heard -> !rivals.containsKey(heard.reversed()))
                .count();
        Duration widest =
                burst.multipliedBy(BURSTS_PER_HIDDEN_STATION * hidden).plus(slot.multipliedBy(rivals.size() - hidden));
        window = Durations.min(window, widest);
    }
}
