package io.pixstack.ax25.internal.connected;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.util.Durations;
import io.pixstack.ax25.internal.LinkFrame;
import java.time.Duration;

/**
 * T1 (section 6.7.1.1), and the frames that it times. It starts when the last of them has left, stands still while the
 * channel is busy, and waits for a random and growing time after each try, which separates hidden stations.
 */
final class AckTimer {
    /** For a frame whose departure is never reported. It is longer than a mesh keeps a packet. */
    private static final Duration LONGEST_QUEUEING = Duration.ofMinutes(20);

    /** A channel that is never free holds the timer for no longer than this. */
    private static final Duration LONGEST_DELAY = Duration.ofMinutes(2);

    private static final Duration LONGEST_BACK_OFF = Duration.ofMinutes(2);
    private static final int MOST_SLACK = 8;
    private static final int PATIENCE_IN_CROWD = 3;

    /** The most that repeated tries add to the wait, as a multiple of it. Someone is waiting for a call or a disconnection. */
    private static final int WIDEST_SPREAD = 15;

    private static final int WIDEST_SPREAD_IF_UNNUMBERED = 3;

    private final Context context;
    private final LinkPath path;
    private final Runnable expired;
    private final Runnable allDeparted;
    private final Timer timer;
    private int queued;
    private int burstBytes;
    private int tries;
    private int widestSpread;
    private boolean closed;
    private Duration delayed = Duration.ZERO;

    /** What this peer has been seen to need beyond the path's estimate. */
    private Duration slack = Duration.ZERO;

    /**
     * Makes a timer that is stopped.
     *
     * @param allDeparted is run when no frame is left in the node's queues
     */
    AckTimer(Context context, LinkPath path, Runnable expired, Runnable allDeparted) {
        this.allDeparted = allDeparted;
        this.context = context;
        this.path = path;
        this.expired = expired;
        timer = context.timer(this::fire);
    }

    /** Sends a frame, and times its answer. */
    Transmission send(LinkFrame frame, int modulus) {
        Transmission sent = new Transmission(this::departed, () -> closed);
        burstBytes = (queued == 0 && !path.crossesMesh() ? 0 : burstBytes)
                + frame.info().length();
        queued++;
        widestSpread = frame.kind().isNumbered() ? WIDEST_SPREAD : WIDEST_SPREAD_IF_UNNUMBERED;
        timer.start(LONGEST_QUEUEING);
        sent.setStamp(path.send(frame.withInfo(frame.info().view().setFeedback(sent)), modulus));
        return sent;
    }

    boolean hasQueued() {
        return queued > 0;
    }

    /** Returns how often it has run out since the peer last answered. */
    int tries() {
        return tries;
    }

    /** Returns whether it has run out more often than the retries allow. */
    boolean isExhausted(int retries) {
        return tries > retries * (path.isCrowded() ? PATIENCE_IN_CROWD : 1);
    }

    void countTries(int more) {
        tries += more;
    }

    /** Returns the wait, without its random part. */
    Duration usual() {
        return path.answerTime(burstBytes).plus(slack);
    }

    /**
     * Learns that the peer has answered, and starts afresh for what it has not.
     *
     * @param outstanding how many bytes are still on their way
     */
    void answered(int outstanding) {
        if (tries == 0) {
            slack = slack.minus(slack.dividedBy(16));
        }
        tries = 0;
        burstBytes = Math.min(burstBytes, outstanding);
        if (timer.isRunning() && queued == 0) {
            start();
        }
    }

    /** Learns that it ran out too soon, because both a poll and its repeat were answered. */
    void wasEarly() {
        slack = Durations.min(slack.plus(usual()), path.answerTime(0).multipliedBy(MOST_SLACK));
    }

    void startIfStopped() {
        if (timer.isRunning()) {
            return;
        }
        if (queued == 0) {
            start();
        } else {
            timer.start(LONGEST_QUEUEING);
        }
    }

    /** Stops, because nothing is left to answer. */
    void stop() {
        tries = 0;
        timer.cancel();
    }

    /** Stops for good, and withdraws the frames that are still queued. */
    void close() {
        closed = true;
        timer.cancel();
    }

    private void departed() {
        queued = Math.max(0, queued - 1);
        if (queued == 0 && timer.isRunning()) {
            start();
        }
        if (queued == 0 && !closed) {
            allDeparted.run();
        }
    }

    private void start() {
        path.departed(burstBytes);
        Duration usual = usual();
        double spread = tries == 0 ? 0.25 : Math.min((1 << Math.min(tries, 16)) - 1, widestSpread);
        Duration backOff = Durations.min(Durations.times(usual, spread), LONGEST_BACK_OFF);
        delayed = Duration.ZERO;
        timer.start(usual.plus(Durations.times(backOff, context.random().nextDouble())));
    }

    private void fire() {
        Duration delay = Durations.min(path.takeDelay(), LONGEST_DELAY.minus(delayed));
        if (queued == 0 && !delay.isZero()) {
            delayed = delayed.plus(delay);
            timer.start(delay);
        } else {
            queued = 0;
            tries++;
            expired.run();
        }
    }
}
