package io.pixstack.dsr.internal;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Timer;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.RateLimit;
import io.pixstack.dsr.DSROptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The replies and relayed requests that are waiting out a delay before they are sent. */
public final class DelayedSends {
    private static final int MAX_DELAYED = 64;

    private final Context context;
    private final Settings settings;
    private final List<Timer> delayed = new ArrayList<>();

    DelayedSends(Context context, Settings settings) {
        this.context = context;
        this.settings = settings;
    }

    /** Returns whether one more packet may be delayed, within a rate limit. A refusal is counted as a drop. */
    public boolean admit(RateLimit rate, DropReason refused) {
        delayed.removeIf(timer -> !timer.isRunning());
        boolean admitted = delayed.size() < MAX_DELAYED && rate.tryAcquire();
        if (!admitted) {
            refused.count();
        }
        return admitted;
    }

    public Timer after(Duration delay, Runnable action) {
        Timer timer = context.schedule(delay, action);
        delayed.add(timer);
        return timer;
    }

    public Duration jitter() {
        return jitter(Duration.ZERO);
    }

    /** Returns a jitter whose longest value is raised by {@code extra}. */
    public Duration jitter(Duration extra) {
        return Durations.upTo(settings.get(DSROptions.BROADCAST_JITTER).plus(extra), context.random());
    }

    public void close() {
        delayed.forEach(Timer::cancel);
    }
}
