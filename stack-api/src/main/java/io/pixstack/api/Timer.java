package io.pixstack.api;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A task that runs once each time that it is started. */
public final class Timer {
    private final Environment environment;
    private final Runnable fire;
    private Environment.@Nullable Scheduled pending;

    Timer(Environment environment, Runnable task) {
        this.environment = environment;
        this.fire = () -> {
            pending = null;
            task.run();
        };
    }

    /** Runs the task after a delay, in place of any run that is still to come. */
    public void start(Duration delay) {
        cancel();
        pending = environment.schedule(delay.isNegative() ? Duration.ZERO : delay, fire);
    }

    public void cancel() {
        if (pending != null) {
            pending.cancel();
            pending = null;
        }
    }

    public boolean isRunning() {
        return pending != null;
    }
}
