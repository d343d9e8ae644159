package io.pixstack.arp;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.util.Durations;
import java.time.Duration;

/**
 * Times the probes that are broadcast for a new address. On a slow mesh each is a flood, so stations that start together
 * take turns, and all wait while the channel has better things to do.
 */
final class OpeningProbes {
    /** PROBE_NUM of RFC 5227. */
    private static final int ON_A_WIRE = 3;

    private static final int ON_A_SLOW_LINK = 2;

    /** The least time between any two stations' probes on a slow link, in answer times. */
    private static final int TURN = 8;

    private static final double QUIET = 0.1;

    /** A channel may never fall quiet, and on one so busy ARP shows a clash anyway. */
    private static final Duration LONGEST_OPENING = Duration.ofHours(3);

    private final Context context;
    private final ARPLink<?, ?> link;
    private final Runnable probe;
    private final Timer timer;
    private int sent;
    private int wanted;
    private long startedAt;

    OpeningProbes(Context context, ARPLink<?, ?> link, Runnable probe) {
        this.context = context;
        this.link = link;
        this.probe = probe;
        timer = context.timer(this::proceed);
    }

    void start() {
        sent = 0;
        startedAt = context.nanoTime();
        wanted = link.times().isSlow() ? ON_A_SLOW_LINK : ON_A_WIRE;
        startTimer(0.5, 2);
    }

    void stop() {
        timer.cancel();
    }

    /** Returns whether the last probe has had time for its answer, or the probes have been put off for hours. */
    boolean isOver() {
        return (sent >= wanted && !timer.isRunning()) || context.nanoTime() - startedAt > LONGEST_OPENING.toNanos();
    }

    /** In a crowd on a slow link, one probe each must do. */
    void heardAnother() {
        if (link.times().isSlow() && sent < wanted) {
            wanted = 1;
            if (sent == 0) {
                startTimer(TURN, 2 * TURN);
            }
        }
    }

    private void proceed() {
        ARPTimes times = link.times();
        if (sent >= wanted) {
            return;
        }
        if (times.isSlow() && times.load().busy() > QUIET) {
            startTimer(TURN / 2.0, TURN);
        } else {
            sent++;
            startTimer(times.isSlow() && sent < wanted ? TURN : 2, 2);
            probe.run();
        }
    }

    /** Waits for {@code least} answer times, and at random for up to {@code spread} more. */
    private void startTimer(double least, double spread) {
        Duration unit = link.times().answerTime();
        timer.start(Durations.times(unit, least + spread * context.random().nextDouble()));
    }
}
