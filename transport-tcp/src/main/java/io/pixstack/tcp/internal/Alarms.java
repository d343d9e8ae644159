package io.pixstack.tcp.internal;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** A connection's deadlines, on one timer. Most are moved at every segment and never fall due, so moving one is cheap. */
final class Alarms {
    /** In the order in which they ring, when several are due. */
    enum Kind {
        /** The peer has been silent for too long, or TIME-WAIT is over. */
        GIVE_UP,
        REORDERING,
        RETRANSMISSION,
        LOSS_PROBE,
        WINDOW_PROBE,
        DELAYED_ACK,
        KEEP_ALIVE
    }

    private static final List<Kind> KINDS = List.of(Kind.values());

    private final Context context;
    private final Timer timer;
    private final Consumer<Kind> bell;
    private final Set<Kind> set = EnumSet.noneOf(Kind.class);
    private final long[] deadlines = new long[KINDS.size()];
    private long timerDue;

    Alarms(Context context, Consumer<Kind> bell) {
        this.context = context;
        this.bell = bell;
        this.timer = context.timer(this::ringWhatIsDue);
    }

    @SuppressWarnings("EnumOrdinal") // an EnumMap would box each deadline
    void set(Kind kind, long delayNanos) {
        long deadline = context.nanoTime() + delayNanos;
        set.add(kind);
        deadlines[kind.ordinal()] = deadline;
        wakeBy(deadline);
    }

    void setIfUnset(Kind kind, long delayNanos) {
        if (!isSet(kind)) {
            set(kind, delayNanos);
        }
    }

    boolean isSet(Kind kind) {
        return set.contains(kind);
    }

    void cancel(Kind kind) {
        set.remove(kind);
    }

    void cancelAll() {
        set.clear();
        timer.cancel();
    }

    private void wakeBy(long deadline) {
        if (!timer.isRunning() || deadline - timerDue < 0) {
            timerDue = deadline;
            timer.start(Duration.ofNanos(deadline - context.nanoTime()));
        }
    }

    private void ringWhatIsDue() {
        long now = context.nanoTime();
        try {
            for (int i = 0; i < deadlines.length; i++) {
                if (deadlines[i] - now <= 0 && set.remove(KINDS.get(i))) {
                    bell.accept(KINDS.get(i));
                }
            }
        } finally {
            for (int i = 0; i < deadlines.length; i++) {
                if (isSet(KINDS.get(i))) {
                    wakeBy(deadlines[i]);
                }
            }
        }
    }
}
