package io.pixstack.tcp.internal;

import io.pixstack.tcp.internal.Alarms.Kind;
import java.time.Duration;

/** Sets the alarms of a {@link Sender}: when to repeat, to probe and to give up. */
final class SendTimers {
    /** Scheduling alone can delay an acknowledgement by this much. */
    private static final long LEAST_PROBE_TIMEOUT = Duration.ofMillis(10).toNanos();
    /** After this many timeouts in a row, the path may be dropping segments for their size. */
    private static final int TIMEOUTS_OF_BLACK_HOLE = 3;

    private final Connection connection;
    private final Alarms alarms;
    private final Scoreboard scoreboard;
    private final LossRecovery recovery;
    private final RetransmissionTimeout roundTrip;
    private int timeouts;
    private int windowProbes;

    SendTimers(Connection connection, Scoreboard scoreboard, LossRecovery recovery) {
        this.connection = connection;
        this.alarms = connection.alarms;
        this.scoreboard = scoreboard;
        this.recovery = recovery;
        this.roundTrip = recovery.roundTrip;
    }

    /** @param oldest whether it was the oldest unacknowledged segment, which is the one that is timed */
    void sent(boolean oldest) {
        if (!scoreboard.isEmpty() && (oldest || !alarms.isSet(Kind.RETRANSMISSION))) {
            alarms.set(Kind.RETRANSMISSION, roundTrip.value());
        }
    }

    /** A slow link gets no tail-loss probes: its round trips vary so much that most would be wasted airtime. */
    void sentNew() {
        alarms.cancel(Kind.LOSS_PROBE);
        if (!scoreboard.isEmpty()
                && recovery.mayProbe()
                && !connection.path.link().slow()) {
            long smoothed = roundTrip.smoothed().orElse(connection.path.link().firstRTO());
            // The acknowledgement of a lone segment may be delayed.
            long delay = scoreboard.first().equals(scoreboard.last())
                    ? connection.path.link().minRTO() / 2
                    : 0;
            alarms.set(Kind.LOSS_PROBE, Math.max(LEAST_PROBE_TIMEOUT, 2 * smoothed) + delay);
        }
    }

    void progressed() {
        timeouts = 0;
        windowProbes = 0;
        alarms.cancel(Kind.GIVE_UP);
        if (scoreboard.isEmpty()) {
            alarms.cancel(Kind.RETRANSMISSION);
        } else {
            sent(true);
        }
        sentNew();
    }

    /** A peer may keep its window shut for ever, unless nobody here is left to care (RFC 6429). */
    void probeAnswered() {
        if (!connection.stream.isClosed()) {
            alarms.cancel(Kind.GIVE_UP);
        }
    }

    void timedOut() {
        alarms.cancel(Kind.LOSS_PROBE);
        if (++timeouts == TIMEOUTS_OF_BLACK_HOLE) {
            connection.path.allowFragments();
        }
    }

    /** Returns whether a timeout must wait, because the segment has not left. A link that never reports is not waited for. */
    boolean isStillQueued(SentSegment segment) {
        boolean waits =
                segment.queued != null && connection.node.context.nanoTime() - segment.sentAt < 4 * roundTrip.maximum();
        if (waits) {
            sent(true);
        }
        return waits;
    }

    /** @param stalled whether data waits for the peer's window, with no acknowledgement to come that would open it */
    void review(boolean hasUnsent, boolean stalled) {
        long timeout = connection.path.link().timeout();
        if (hasUnsent || !scoreboard.isEmpty()) {
            alarms.setIfUnset(Kind.GIVE_UP, timeout);
        }
        if (!stalled) {
            alarms.cancel(Kind.WINDOW_PROBE);
        } else if (!alarms.isSet(Kind.WINDOW_PROBE)) {
            alarms.set(Kind.WINDOW_PROBE, Math.min(timeout / 4, roundTrip.doubled(windowProbes++)));
        }
    }
}
