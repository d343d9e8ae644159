package io.pixstack.arq.internal;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import java.time.Duration;

/**
 * Runs the scheduler's review after each event. While it runs, the review asks which times have come, and the alarm
 * runs it again at the earliest that has not.
 */
final class Alarm {
    private final Context context;
    private final Runnable review;
    private final Timer timer;
    private long now;
    private long sleep;
    private boolean posted;

    Alarm(Context context, Runnable review) {
        this.context = context;
        this.review = review;
        timer = context.timer(this::ring);
    }

    /** Runs the review after the present event, so that packets that are pushed together leave together. */
    void soon() {
        if (!posted) {
            posted = true;
            timer.start(Duration.ZERO);
        }
    }

    /** Returns whether a time has come. If not, the next review will run no later than that time. */
    boolean hasCome(long time) {
        if (time - now > 0) {
            wakeAt(time);
        }
        return time - now <= 0;
    }

    void wakeAt(long time) {
        sleep = Math.min(sleep, time - now);
    }

    /** Stops for good. */
    void close() {
        timer.cancel();
        posted = true;
    }

    private void ring() {
        posted = false;
        now = context.nanoTime();
        sleep = Long.MAX_VALUE;
        review.run();
        if (!posted && sleep != Long.MAX_VALUE) {
            timer.start(Duration.ofNanos(sleep - (context.nanoTime() - now)));
        }
    }
}
