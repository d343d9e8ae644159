package io.pixstack.arq.internal;

import io.pixstack.api.Context;
import io.pixstack.api.Controllable;
import io.pixstack.api.Controls;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.arq.HopListener;
import io.pixstack.arq.internal.SendWindow.Slot;
import io.pixstack.arq.internal.wire.Frame;
import io.pixstack.arq.internal.wire.Frame.Ack;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Handles a neighbour's answer to a poll, or its silence: retransmission, back-off, and giving up. */
final class PollOutcomes<A extends Address> {
    private static final int MAX_INVITATIONS = 3;

    /** The first back-off window, in exchanges. Hidden stations collide again unless one waits an exchange more. */
    private static final int FIRST_BACK_OFF = 3;

    private static final int LONGEST_BACK_OFF = 16;

    /** Among several stations the contention window adds its own wait, which is enough to part light packets. */
    private static final int LONGEST_LIGHT_BACK_OFF = 4;

    private final Context context;
    private final Controllable below;
    private final Timing timing;
    private final Counters counters;
    private final ChannelState<A> channel;
    private final RollCall<A> rollCall;
    private final RetryPolicy<A> retryPolicy;
    private final HopListener<A> listener;

    PollOutcomes(HopContext<A> hop, RollCall<A> rollCall, RetryPolicy<A> retryPolicy) {
        this.rollCall = rollCall;
        this.retryPolicy = retryPolicy;
        this.context = hop.context();
        this.below = hop.below();
        this.timing = hop.timing();
        this.counters = hop.counters();
        this.channel = hop.channel();
        this.listener = hop.listener();
    }

    /** Takes an acknowledgement, and returns whether it was one that this station could use. */
    boolean acknowledged(ARQNeighbor<A> neighbor, Ack ack) {
        long now = context.nanoTime();
        SendWindow window = neighbor.sender.window();
        boolean reset = ack.order() == Frame.Order.RESET;
        if (reset ? !window.holds(ack.next()) : !window.admits(ack.next(), ack.later())) {
            counters.unexpectedAck.count();
            return false;
        }
        ARQNeighbor.Poll poll = neighbor.poll;
        if (reset) {
            neighbor.sender.reset(now - ack.time().toNanos());
            answered(neighbor);
            neighbor.credit = timing.openingFrames();
            // A reset counts as a failure, so that a neighbour that refuses every session is given up in the end.
            failed(neighbor, false);
            return true;
        }
        boolean sentData = window.hasAny(SendWindow.State.IN_FLIGHT);
        List<Slot> newlyAcknowledged = neighbor.sender.acknowledged(ack.next(), ack.later());
        if (!newlyAcknowledged.isEmpty()) {
            confirm(newlyAcknowledged.get(newlyAcknowledged.size() - 1).firstDeparture);
        }
        boolean unambiguous = neighbor.failures == 0 && neighbor.unansweredInvitations == 0;
        neighbor.credit = ack.credit();
        neighbor.creditAt = now;
        // A hold is measured from the last real answer, so that unsolicited holds, true or forged, cannot add up.
        neighbor.answeredAt = poll != null || sentData ? now : neighbor.answeredAt;
        long hold = Math.min(ack.time().toNanos(), neighbor.answeredAt + timing.longestHold() - now);
        neighbor.heldUntil = ack.invites() ? now : now + hold;
        retryPolicy.held(neighbor);
        neighbor.passedOver = 0;
        neighbor.invitedUs = ack.invites();
        if (ack.invites()) {
            rollCall.invitedBy(neighbor);
        }
        neighbor.invitesWithoutPause = ack.credit() == Frame.LONGEST_BURST;
        neighbor.silentFailures = 0;
        neighbor.retryAt = now;
        if (!newlyAcknowledged.isEmpty() || window.isEmpty()) {
            if (neighbor.failures > 0) {
                retryPolicy.gotThrough(neighbor);
            }
            neighbor.failures = 0;
        }
        // An acknowledgement that comes too soon was sent before the burst, which may still be in the TNC.
        if (poll != null && poll.hasData && !window.isEmpty() && isTooSoon(poll)) {
            neighbor.invitedUs = false;
            return true;
        }
        if (poll != null && unambiguous && !timing.halfDuplex) {
            neighbor.roundTrip.add(Duration.ofNanos(Math.max(0, now - poll.departedAt)));
        }
        // Unless the burst's last fragments are missing, the answer shows that all of it has left the TNC.
        if (poll != null && unambiguous && now - poll.earliestEnd >= 0 && !window.hasAny(SendWindow.State.IN_FLIGHT)) {
            confirm(poll.last);
        }
        window.markMissing();
        answered(neighbor);
        if (poll != null && sentData && newlyAcknowledged.isEmpty()) {
            failed(neighbor, false);
        }
        return true;
    }

    /** Handles a frame from a polled neighbour that acknowledges nothing. */
    void answeredWithoutAck(ARQNeighbor<A> neighbor) {
        ARQNeighbor.Poll poll = neighbor.poll;
        if (poll != null && !isTooSoon(poll)) {
            if (!poll.hasData && neighbor.unansweredInvitations == 0) {
                confirm(poll.last);
            }
            answered(neighbor);
            if (poll.hasData) {
                failed(neighbor, false);
            }
        }
    }

    void timedOut(ARQNeighbor<A> neighbor, ARQNeighbor.Poll poll) {
        long now = context.nanoTime();
        counters.timeouts.increment();
        neighbor.lastLossAt = now;
        neighbor.poll = null;
        if (poll.interrupts) {
            neighbor.sender.window().markMissing();
            return;
        }
        if (poll.invites && ++neighbor.unansweredInvitations >= MAX_INVITATIONS) {
            neighbor.unansweredInvitations = 0;
            neighbor.wantsMore = false;
            neighbor.isOnRoll = false;
        }
        boolean heard = neighbor.lastHeardAt - poll.earliestEnd > 0;
        if (poll.hasData) {
            failed(neighbor, !heard && !poll.excused);
        }
        if (!timing.halfDuplex) {
            neighbor.roundTrip.backOff();
        } else if (neighbor.failures > 1 || neighbor.unansweredInvitations > 1 || !poll.reserved) {
            int length = Math.min(timing.frameMtu, neighbor.sender.window().pendingBytes());
            int longest = neighbor.hasLightTraffic(timing, now) && channel.nearby.isDenserThanALine()
                    ? LONGEST_LIGHT_BACK_OFF
                    : LONGEST_BACK_OFF;
            int exchanges = Math.min(FIRST_BACK_OFF << Math.min(8, Math.max(0, neighbor.failures - 1)), longest);
            neighbor.retryAt = now + context.random().nextLong(exchanges * timing.transit(length) + 1);
        }
    }

    /**
     * Returns whether an answer came before the poll can have ended. A wire is exempt: it may be faster than it says.
     */
    private boolean isTooSoon(ARQNeighbor.Poll poll) {
        return timing.halfDuplex && context.nanoTime() - poll.earliestEnd < 0;
    }

    private void answered(ARQNeighbor<A> neighbor) {
        neighbor.poll = null;
        neighbor.unansweredInvitations = 0;
    }

    private void failed(ARQNeighbor<A> neighbor, boolean silent) {
        long now = context.nanoTime();
        if (neighbor.failures++ == 0) {
            neighbor.failingSince = now;
        }
        neighbor.silentFailures += silent ? 1 : 0;
        listener.missed(neighbor.address);
        if (!retryPolicy.isUnreachable(neighbor)) {
            return;
        }
        neighbor.failures = 0;
        neighbor.silentFailures = 0;
        neighbor.wantsMore = false;
        neighbor.credit = timing.openingFrames();
        counters.neighborsLost.increment();
        for (QueuedPacket queued : neighbor.sender.takeAll()) {
            context.report(queued.message(), TransmitFeedback.Outcome.UNREACHABLE);
            listener.unreachable(
                    neighbor.address, queued.packet.number(), queued.message().setFeedback(null));
        }
    }

    private void confirm(@Nullable Departure departure) {
        if (departure != null) {
            below.xControl(Controls.CONFIRM_DEPARTURE.with(departure));
        }
    }
}
