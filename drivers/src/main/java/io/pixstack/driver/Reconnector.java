package io.pixstack.driver;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.util.Durations;
import java.time.Duration;
import java.util.List;

/**
 * Times a driver's attempts to get its device back, and keeps it from repeating a warning at each attempt. It belongs
 * to the stack's thread.
 */
public final class Reconnector {
    private final Context context;
    private final Duration firstWait;
    private final Duration longestWait;
    private final Timer timer;
    private Duration wait;
    private List<Object> lastWarning = List.of();

    public Reconnector(Context context, Duration firstWait, Duration longestWait, Runnable attempt) {
        this.context = context;
        this.firstWait = firstWait;
        this.longestWait = longestWait;
        timer = context.timer(attempt);
        wait = firstWait;
    }

    /** Makes an attempt after the present event. */
    public void tryNow() {
        timer.start(Duration.ZERO);
    }

    /** Makes an attempt after a wait, which doubles each time up to the longest. */
    public void tryLater() {
        timer.start(wait);
        wait = Durations.min(wait.multipliedBy(2), longestWait);
    }

    public boolean isWaiting() {
        return timer.isRunning();
    }

    /** Cancels the next attempt, and goes back to the first wait. */
    public void reset() {
        timer.cancel();
        wait = firstWait;
    }

    /** Warns as {@link Context#warn} does, unless the last warning was the same. */
    public void warn(String template, Object... arguments) {
        List<Object> warning = List.of(template, List.of(arguments));
        if (!warning.equals(lastWarning)) {
            lastWarning = warning;
            context.warn(template, arguments);
        }
    }

    /** Returns whether there has been a warning since {@link #clearWarning}. */
    public boolean hasWarned() {
        return !lastWarning.isEmpty();
    }

    public void clearWarning() {
        lastWarning = List.of();
    }
}
