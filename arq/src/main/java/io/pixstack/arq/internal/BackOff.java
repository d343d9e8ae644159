package io.pixstack.arq.internal;

import io.pixstack.api.Context;
import org.jspecify.annotations.Nullable;

/**
 * A station's random wait before it contends. The wait is frozen during other stations' exchanges, so that each station
 * gets its turn.
 *
 * <p>The wait is drawn from the channel's {@link ContentionWindow}, or from the station's own window if that is wider.
 * The own window doubles with each failure and shrinks slowly, which separates stations whose programs send in step.
 */
final class BackOff {
    private static final double SHRINK = 0.85;
    private static final int MAX_WINDOW = 16;
    private static final int MAX_COUNTED_FAILURES = 2;

    /** Once other stations' traffic has stretched a wait by this factor, the wait ends in the next pause. */
    private static final int MAX_STRETCH = 4;

    /** The half-life of an unused window, in units of {@link Timing#memory}. */
    private static final int MEMORIES = 10;

    private final Context context;
    private final Timing timing;
    private final ChannelState<?> channel;
    private final Alarm alarm;

    /** The idle clock's reading at which the wait is over. */
    private @Nullable Long endsAtIdleTime;

    private long overdueAt;
    private @Nullable Long latest;

    /** The station's own window, in units of {@link Timing#shortTransit}. */
    private double window = 1;

    private long changedAt;

    /** Whether the last try is yet to be counted as answered or failed. */
    private boolean tried;

    BackOff(Context context, Timing timing, ChannelState<?> channel, Alarm alarm) {
        this.context = context;
        this.timing = timing;
        changedAt = context.nanoTime();
        this.channel = channel;
        this.alarm = alarm;
    }

    /** Draws a wait from a window of at least {@code minFrames} short frames, unless a wait is already running. */
    void start(int minFrames) {
        if (endsAtIdleTime == null) {
            long now = context.nanoTime();
            long wait = draw(channel.contention.width(Math.max(minFrames, window())));
            endsAtIdleTime = channel.idle.read(now) + wait;
            overdueAt = now + MAX_STRETCH * wait;
            latest = null;
        }
    }

    /** Called when the quiet times have ended. An overdue wait is cut short. */
    void resume(long now) {
        if (endsAtIdleTime != null && now - overdueAt > 0) {
            latest = now + draw(Math.min(timing.pause(), channel.contention.width(window())));
        }
    }

    boolean isOver(long now) {
        long left = endsAtIdleTime == null ? 0 : channel.idle.until(endsAtIdleTime, now);
        return left == 0 || alarm.hasCome(now + left) || (latest != null && alarm.hasCome(latest));
    }

    void clear() {
        endsAtIdleTime = null;
    }

    /** Returns whether even a station that finds the channel free should wait. */
    boolean isNeeded() {
        return window() >= ContentionWindow.WIDE || channel.contention.isWide();
    }

    /** Records that the station contends with a poll. If the last poll did not time out, the window shrinks. */
    void tried() {
        if (tried) {
            setWindow(SHRINK * window());
        }
        tried = true;
    }

    /**
     * Widens the window after an unanswered poll. Among few stations a long run of failures is ignored, since it shows
     * a bad link and not contention.
     */
    void timedOut(int failures) {
        boolean counts = tried && (failures <= MAX_COUNTED_FAILURES || channel.nearby.isCrowd());
        tried = false;
        if (counts) {
            setWindow(Math.min(2 * window(), Math.min(MAX_WINDOW, channel.contention.widest())));
            channel.contention.failed(1);
        }
    }

    private long draw(long width) {
        return (long) (context.random().nextDouble() * width);
    }

    private double window() {
        return window == 1
                ? 1
                : Math.max(
                        1, window * Decay.remainingShare(context.nanoTime() - changedAt, MEMORIES * timing.memory()));
    }

    private void setWindow(double size) {
        window = Math.max(1, size);
        changedAt = context.nanoTime();
    }
}
