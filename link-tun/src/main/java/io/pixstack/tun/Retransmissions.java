package io.pixstack.tun;

import static io.pixstack.tun.Segment.isBefore;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.Timer;
import java.time.Duration;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Holds back a repeat of bytes whose acknowledgement cannot be expected yet. Linux probes for a lost tail after twice
 * the round trip that it has measured (RFC 8985, 7.2), and the handshake's is far shorter than a burst's.
 *
 * <p>The repeat goes after all at any sign of loss, or when acknowledgements stop coming.
 */
final class Retransmissions {
    private record Held(Segment segment, Message packet) {}

    private final Context context;
    private final TCPCounters counters;
    private final long patience;
    private final BiConsumer<Segment, Message> out;
    private final Timer timer;

    /** SND.UNA and SND.NXT of RFC 9293, as far as they show in the packets. */
    private int unacknowledged;

    private int next;

    /** Bytes before this may have been lost, so their repeats pass. It is never before {@link #unacknowledged}. */
    private int recover;

    /** The end of the furthest repeat that has been passed on. */
    private int repeated;

    private int peersWindow = -1;
    private long lastProgress;
    private @Nullable Held held;

    Retransmissions(
            Context context, TCPCounters counters, Duration patience, int first, BiConsumer<Segment, Message> out) {
        this.context = context;
        this.counters = counters;
        this.patience = patience.toNanos();
        this.out = out;
        timer = context.timer(this::checkDeadline);
        unacknowledged = first;
        next = first;
        recover = first;
        repeated = first;
    }

    /** Returns whether a segment starts where the host's last ended, unlike a repeat, a keep-alive or a window probe. */
    boolean isInSequence(Segment segment) {
        return !isBefore(segment.sequence(), next);
    }

    /** Returns whether another copy may have earned a segment's acknowledgement. If not, the segment has left already. */
    boolean isOvertaken(Segment segment) {
        return isAcknowledged(segment) && isBefore(segment.sequence(), repeated);
    }

    private boolean isAcknowledged(Segment segment) {
        return !segment.isEmpty() && !isBefore(unacknowledged, segment.end());
    }

    /** Returns true, and keeps a copy, if the segment is a repeat that comes too early. */
    boolean hold(Segment segment, Message packet) {
        if (segment.isEmpty()
                || isBefore(next, segment.end())
                || isBefore(segment.sequence(), recover)
                || peersWindow == 0) {
            return false;
        }
        discardHeld();
        if (remaining() <= 0) {
            suspectLoss();
            return false;
        }
        held = new Held(segment, packet.copy());
        timer.start(Duration.ofNanos(remaining()));
        return true;
    }

    void sent(Segment segment) {
        if (segment.isEmpty()) {
            return;
        }
        if (isBefore(segment.sequence(), unacknowledged)) {
            // The host has not taken an acknowledgement that came by here, and the host is the judge.
            unacknowledged = segment.sequence();
        }
        if (!isInSequence(segment) && isBefore(repeated, segment.end())) {
            repeated = segment.end();
        }
        if (isBefore(next, segment.end())) {
            if (unacknowledged == next) {
                lastProgress = context.nanoTime();
            }
            next = segment.end();
        }
    }

    /** Takes a segment from the peer that has its ACK bit set. */
    void received(Segment segment) {
        int acknowledgement = segment.acknowledgement();
        if (isBefore(acknowledgement, unacknowledged) || isBefore(next, acknowledgement)) {
            return;
        }
        // RFC 5681, 2. One that has SACK blocks speaks through them.
        boolean duplicate = acknowledgement == unacknowledged
                && segment.isEmpty()
                && segment.window() == peersWindow
                && segment.options().sackEdges().isEmpty();
        peersWindow = segment.window();
        if (acknowledgement != unacknowledged) {
            unacknowledged = acknowledgement;
            recover = isBefore(recover, acknowledgement) ? acknowledgement : recover;
            lastProgress = context.nanoTime();
        }
        if (held != null && isAcknowledged(held.segment())) {
            discardHeld();
        }
        if (duplicate || segment.reportsGap()) {
            suspectLoss();
        }
    }

    /** Lets the host repeat whatever it has sent so far. */
    void suspectLoss() {
        recover = next;
        Held repeat = held;
        if (repeat != null) {
            held = null;
            timer.cancel();
            counters.repeatsDelayed().increment();
            out.accept(repeat.segment(), repeat.packet());
        }
    }

    void discardHeld() {
        if (held != null) {
            held = null;
            timer.cancel();
            counters.earlyRepeat().count();
        }
    }

    private long remaining() {
        return lastProgress + patience - context.nanoTime();
    }

    private void checkDeadline() {
        if (remaining() > 0) {
            timer.start(Duration.ofNanos(remaining()));
        } else {
            suspectLoss();
        }
    }
}
