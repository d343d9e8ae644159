package io.pixstack.keynet;

import io.pixstack.api.Context;
import io.pixstack.api.util.Durations;
import java.time.Duration;

/**
 * Says when a link's next routing packet is due. Each wait is a random share of the contention window. The window is
 * worked out again during the wait, since the link may turn out to be more crowded than it seemed. Times are in
 * nanoseconds.
 */
final class SendSchedule {
    private static final Duration MIN_INTERVAL = Duration.ofMillis(250);

    /** Enough to get from the least interval between hellos to the longest. */
    private static final int MAX_DOUBLINGS = 16;

    private final Context context;
    private final Contention contention;
    private long sentAt;
    private long quietUntil;

    /** The hello interval on which the last packet's hold time was based. No wait is longer. */
    private Duration promised;

    private int doublings;
    private double helloShare = 1;
    private boolean waiting;
    private long waitingSince;
    private double turnShare;
    private boolean continuing;

    SendSchedule(Context context, Contention contention, Duration helloInterval) {
        this.context = context;
        this.contention = contention;
        sentAt = context.nanoTime();
        quietUntil = sentAt;
        promised = helloInterval;
    }

    /** Starts to wait for a turn, and returns false if a wait has already started. */
    boolean startWaiting() {
        if (waiting) {
            return false;
        }
        waiting = true;
        waitingSince = context.nanoTime();
        turnShare = context.random().nextDouble();
        return true;
    }

    /** Ends the wait. The next wait is shorter if it is for the rest of the same updates. */
    void stopWaiting(boolean moreToSend) {
        waiting = false;
        continuing = moreToSend;
    }

    /** Records a sent packet. After an urgent one, hellos follow closely and then at doubling intervals. */
    void sent(Duration airtime, Duration helloInterval, boolean urgent) {
        sentAt = context.nanoTime();
        quietUntil = sentAt + 2 * airtime.toNanos();
        promised = helloInterval;
        helloShare = 1 - context.random().nextDouble() / 4;
        doublings = urgent ? 0 : Math.min(MAX_DOUBLINGS, doublings + 1);
    }

    long untilNext() {
        return waiting ? Math.min(untilHello(), untilTurn()) : untilHello();
    }

    long untilHello() {
        Duration least = Durations.max(MIN_INTERVAL, contention.window());
        Duration interval = waiting ? promised : Durations.min(promised, least.multipliedBy(1L << doublings));
        return sentAt + Durations.times(interval, helloShare).toNanos() - context.nanoTime();
    }

    private long untilTurn() {
        Duration window = continuing ? contention.windowToContinue() : contention.window();
        long start = waitingSince + Math.max(0, quietUntil - waitingSince);
        return start + Durations.times(window, turnShare).toNanos() - context.nanoTime();
    }
}
