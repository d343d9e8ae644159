package io.pixstack.ax25.internal.connected;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.util.Durations;
import java.time.Duration;

/** T3 (section 6.7.1.3): when to poll a peer that owes no answer. It is sooner while data waits for a busy peer. */
final class IdleTimer {
    private static final Duration IDLE_TIME = Duration.ofMinutes(5);
    private static final Duration FIRST_BUSY_POLL = Duration.ofSeconds(15);

    private final Context context;
    private final Duration idleTime;
    private final Timer timer;
    private Duration busyPoll = FIRST_BUSY_POLL;
    private boolean wasBlocked;

    IdleTimer(Context context, LinkPath path, Runnable expired) {
        this.context = context;
        // Across a mesh a poll costs more.
        idleTime = IDLE_TIME.multipliedBy(path.crossesMesh() ? 2 : 1);
        timer = context.timer(expired);
    }

    /** Starts, unless it is running for the same reason. */
    void keepRunning(boolean blocked) {
        if (timer.isRunning() && blocked == wasBlocked) {
            return;
        }
        wasBlocked = blocked;
        // The random part keeps the two ends, and other links, from polling together.
        timer.start(Durations.times(
                blocked ? busyPoll : idleTime, 1 + context.random().nextDouble() / 4));
        busyPoll = blocked ? Durations.min(busyPoll.multipliedBy(2), IDLE_TIME) : FIRST_BUSY_POLL;
    }

    void stop() {
        timer.cancel();
    }
}
