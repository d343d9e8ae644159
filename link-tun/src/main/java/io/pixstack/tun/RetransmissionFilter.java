package io.pixstack.tun;

import static io.pixstack.tun.TCPSegment.isBefore;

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
final class RetransmissionFilter {
    private record Held(TCPSegment segment, Message packet) {}

    private final Context context;
    private final TCPCounters counters;
    private final long minRTO;
    private final BiConsumer<TCPSegment, Message> out;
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

    RetransmissionFilter(
            Context context, TCPCounters counters, Duration minRTO, int first, BiConsumer<TCPSegment, Message> out) {
        this.context = context;
        this.counters = counters;
        this.minRTO = minRTO.toNanos();
        this.out = out;
        timer = context.timer(this::checkDeadline);
        unacknowledged = first;
        next = first;
        recover = first;
        repeated = first;
    }

    /** Returns whether a segment starts where the host's last ended, unlike a repeat, a keep-alive or a window probe. */
    boolean isInSequence(TCPSegment segment) {
        return !isBefore(segment.sequence(), next);
    }

    /**
     * Returns whether a segment has been acknowledged after a repeat was sent, so that a copy still queued is needless.
     */
    boolean isOvertaken(TCPSegment segment) {
        return isAcknowledged(segment) && isBefore(segment.sequence(), repeated);
    }

    private boolean isAcknowledged(TCPSegment segment) {
        return !segment.isEmpty() && !isBefore(unacknowledged, segment.end());
    }

    /** Returns true, and keeps a copy, if the segment is a repeat that comes too early. */
    boolean hold(TCPSegment segment, Message packet) {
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

    void sent(TCPSegment segment) {
        if (segment.isEmpty()) {
            return;
        }
        if (isBefore(segment.sequence(), unacknowledged)) {
            // The host did not accept an acknowledgement that passed here, so follow the host.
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
    void received(TCPSegment segment) {
        int acknowledgement = segment.acknowledgement();
        if (isBefore(acknowledgement, unacknowledged) || isBefore(next, acknowledgement)) {
            return;
        }
        // RFC 5681, 2. An acknowledgement with SACK blocks is judged by those instead.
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
        return lastProgress + minRTO - context.nanoTime();
    }

    private void checkDeadline() {
        if (remaining() > 0) {
            timer.start(Duration.ofNanos(remaining()));
        } else {
            suspectLoss();
        }
    }
}
