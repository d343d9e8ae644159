package io.pixstack.arq.internal;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import java.time.Duration;

/** Runs a review after each event, and again at the earliest of the times that the review found had not yet come. */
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

    /** Reviews after the present event, so that packets that are pushed together leave together. */
    void soon() {
        if (!posted) {
            posted = true;
            timer.start(Duration.ZERO);
        }
    }

    /** Returns whether a time has come. If not, the next review is no later. */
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
