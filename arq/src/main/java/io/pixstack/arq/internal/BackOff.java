package io.pixstack.arq.internal;

import io.pixstack.api.Context;
import org.jspecify.annotations.Nullable;

/**
 * A station's random wait before it contends. It is kept through the exchanges of others, so each gets its turn. It is drawn
 * from the channel's window, or from the station's own if that is wider. That one doubles with each failure and shrinks
 * slowly, which parts stations whose programs send in step.
 */
final class BackOff {
    private static final double SHRINK = 0.85;
    private static final int WIDEST = 16;
    private static final int FEW_FAILURES = 2;

    /** When others have made a wait this many times as long, it ends in the next pause. */
    private static final int MOST_STRETCH = 4;

    /** The half-life of an unused window, in units of {@link Timing#memory}. */
    private static final int MEMORIES = 10;

    private final Context context;
    private final Timing timing;
    private final Channel<?> channel;
    private final Alarm alarm;

    /** The idle clock's reading at which the wait is over. */
    private @Nullable Long over;

    private long overdueAt;
    private @Nullable Long latest;

    /** In the times of a short frame. */
    private double window = 1;

    private long changedAt;

    /** Whether the last try is yet to be counted as answered or failed. */
    private boolean tried;

    BackOff(Context context, Timing timing, Channel<?> channel, Alarm alarm) {
        this.context = context;
        this.timing = timing;
        changedAt = context.nanoTime();
        this.channel = channel;
        this.alarm = alarm;
    }

    /** Draws a wait, from a window of at least so many short frames, unless one has been drawn. */
    void start(int leastFrames) {
        if (over == null) {
            long now = context.nanoTime();
            long wait = draw(channel.contention.width(Math.max(leastFrames, window())));
            over = channel.idle.read(now) + wait;
            overdueAt = now + MOST_STRETCH * wait;
            latest = null;
        }
    }

    /** Learns that the quiet times have just ended. */
    void resume(long now) {
        if (over != null && now - overdueAt > 0) {
            latest = now + draw(Math.min(timing.pause(), channel.contention.width(window())));
        }
    }

    boolean isOver(long now) {
        long left = over == null ? 0 : channel.idle.until(over, now);
        return left == 0 || alarm.hasCome(now + left) || (latest != null && alarm.hasCome(latest));
    }

    void clear() {
        over = null;
    }

    /** Returns whether even a station that finds the channel free should wait. */
    boolean isNeeded() {
        return window() >= ContentionWindow.WIDE || channel.contention.isWide();
    }

    /** Notes that the station contends with a poll, and so that the one before did not fail. */
    void tried() {
        if (tried) {
            setWindow(SHRINK * window());
        }
        tried = true;
    }

    /** Learns that a poll went unanswered. Among few stations, many failures in a row show a bad link and no contention. */
    void timedOut(int failures) {
        boolean counts = tried && (failures <= FEW_FAILURES || channel.population.isCrowd());
        tried = false;
        if (counts) {
            setWindow(Math.min(2 * window(), Math.min(WIDEST, channel.contention.widest())));
            channel.contention.failed(1);
        }
    }

    private long draw(long width) {
        return (long) (context.random().nextDouble() * width);
    }

    private double window() {
        return window == 1
                ? 1
                : Math.max(1, window * Decay.kept(context.nanoTime() - changedAt, MEMORIES * timing.memory()));
    }

    private void setWindow(double size) {
        window = Math.max(1, size);
        changedAt = context.nanoTime();
    }
}
