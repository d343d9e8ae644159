package io.pixstack.messages.internal.store;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.util.Durations;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/**
 * Stores the running time while something waits for it to pass. The gaps double, so a station that restarts often still
 * counts half of its time, and one that stays on seldom writes.
 */
public final class Checkpoints {
    private static final Duration FIRST_GAP = Duration.ofMinutes(5);
    private static final Duration LONGEST_GAP = Duration.ofHours(6);

    private final Timer timer;
    private Duration gap = FIRST_GAP;

    public Checkpoints(Context context, Journal journal, BooleanSupplier needed) {
        timer = context.timer(() -> {
            if (needed.getAsBoolean()) {
                journal.save();
            }
            startNext();
        });
        timer.start(gap);
    }

    public void close() {
        timer.cancel();
    }

    private void startNext() {
        timer.start(gap);
        gap = Durations.min(gap.multipliedBy(2), LONGEST_GAP);
    }
}
