package io.pixstack.keynet;

import io.pixstack.api.Context;
import io.pixstack.api.util.Durations;
import java.time.Duration;

/**
 * Says when a link's next routing packet is due. Each wait is a random share of a window that is worked out afresh, since
 * the link may turn out to be more crowded than it seemed. Times are in nanoseconds.
 */
final class Turns {
    private static final Duration LEAST_INTERVAL = Duration.ofMillis(250);

    /** Enough to get from the least interval between hellos to the longest. */
    private static final int MOST_DOUBLINGS = 16;

    private final Context context;
    private final Contention contention;
    private long sentAt;
    private long quietUntil;

    /** The interval that the last packet's hold was based on. No wait is longer. */
    private Duration promised;

    private int doublings;
    private double helloShare = 1;
    private boolean waiting;
    private long waitingSince;
    private double turnShare;
    private boolean continuing;

    Turns(Context context, Contention contention, Duration helloInterval) {
        this.context = context;
        this.contention = contention;
        sentAt = context.nanoTime();
        quietUntil = sentAt;
        promised = helloInterval;
    }

    /** Starts to wait for a turn, and returns false if it already does. */
    boolean startWaiting() {
        if (waiting) {
            return false;
        }
        waiting = true;
        waitingSince = context.nanoTime();
        turnShare = context.random().nextDouble();
        return true;
    }

    /** Ends the wait. The next is shorter if it is for the rest of the same news. */
    void stopWaiting(boolean moreToSend) {
        waiting = false;
        continuing = moreToSend;
    }

    /** Notes a packet. After a hurried one, hellos follow closely and then ever more seldom. */
    void sent(Duration airtime, Duration helloInterval, boolean hurried) {
        sentAt = context.nanoTime();
        quietUntil = sentAt + 2 * airtime.toNanos();
        promised = helloInterval;
        helloShare = 1 - context.random().nextDouble() / 4;
        doublings = hurried ? 0 : Math.min(MOST_DOUBLINGS, doublings + 1);
    }

    long untilNext() {
        return waiting ? Math.min(untilHello(), untilTurn()) : untilHello();
    }

    long untilHello() {
        Duration least = Durations.max(LEAST_INTERVAL, contention.window());
        Duration interval = waiting ? promised : Durations.min(promised, least.multipliedBy(1L << doublings));
        return sentAt + Durations.times(interval, helloShare).toNanos() - context.nanoTime();
    }

    private long untilTurn() {
        Duration window = continuing ? contention.windowToContinue() : contention.window();
        long start = waitingSince + Math.max(0, quietUntil - waitingSince);
        return start + Durations.times(window, turnShare).toNanos() - context.nanoTime();
    }
}
