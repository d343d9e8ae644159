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
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What follows from a neighbour's answer to a poll, or from its silence: repeats, back-off, and giving up. */
final class Polls<A extends Address> {
    private static final int MOST_INVITATIONS = 3;

    /** The back-off window, in exchanges. Two hidden stations collide again unless their waits differ by one. */
    private static final int FIRST_BACK_OFF = 3;

    private static final int LONGEST_BACK_OFF = 16;

    private final Context context;
    private final Controllable below;
    private final Timing timing;
    private final Counters counters;
    private final RollCall<A> rollCall;
    private final Patience<A> patience;
    private final HopListener<A> listener;

    Polls(
            Context context,
            Controllable below,
            Timing timing,
            Counters counters,
            RollCall<A> rollCall,
            Patience<A> patience,
            HopListener<A> listener) {
        this.rollCall = rollCall;
        this.patience = patience;
        this.context = context;
        this.below = below;
        this.timing = timing;
        this.counters = counters;
        this.listener = listener;
    }

    /** Takes an acknowledgement, and returns whether it was one that this station could use. */
    boolean acknowledged(Neighbor<A> neighbor, Ack ack) {
        long now = context.nanoTime();
        SendWindow window = neighbor.sender.window();
        boolean reset = ack.order() == Frame.Order.RESET;
        if (reset ? !window.holds(ack.next()) : !window.admits(ack.next(), ack.later())) {
            counters.unexpectedAck.count();
            return false;
        }
        Neighbor.Poll poll = neighbor.poll;
        if (reset) {
            neighbor.sender.reset(now - ack.time().toNanos());
            answered(neighbor);
            neighbor.credit = timing.openingFrames();
            // It counts, so that a neighbour that refuses every session is given up in the end.
            failed(neighbor, false);
            return true;
        }
        boolean sentData = !window.slots(SendWindow.State.IN_FLIGHT).isEmpty();
        List<Slot> news = neighbor.sender.acknowledged(ack.next(), ack.later());
        if (!news.isEmpty()) {
            confirm(news.get(news.size() - 1).firstDeparture);
        }
        boolean unambiguous = neighbor.failures == 0 && neighbor.unansweredInvitations == 0;
        neighbor.credit = ack.credit();
        neighbor.creditAt = now;
        // Holds that come unasked, true or forged, do not add up to more than the longest.
        neighbor.answeredAt = poll != null || sentData ? now : neighbor.answeredAt;
        long hold = Math.min(ack.time().toNanos(), neighbor.answeredAt + timing.longestHold() - now);
        neighbor.heldUntil = ack.invites() ? now : now + hold;
        neighbor.passedOver = 0;
        neighbor.invitedUs = ack.invites();
        if (ack.invites()) {
            rollCall.invitedBy(neighbor);
        }
        neighbor.invitesWithoutPause = ack.credit() == Frame.LONGEST_BURST;
        neighbor.silentFailures = 0;
        neighbor.retryAt = now;
        if (!news.isEmpty() || window.isEmpty()) {
            if (neighbor.failures > 0) {
                patience.gotThrough(neighbor);
            }
            neighbor.failures = 0;
        }
        // One that comes too soon crossed the burst, which may still be in the TNC.
        if (poll != null && poll.hasData && !window.isEmpty() && isTooSoon(poll)) {
            neighbor.invitedUs = false;
            return true;
        }
        if (poll != null && unambiguous && !timing.halfDuplex) {
            neighbor.roundTrip.add(Math.max(0, now - poll.departedAt));
        }
        // Unless the burst's last fragments are missing, the answer shows that all of it has left the TNC.
        if (poll != null
                && unambiguous
                && now - poll.earliestEnd >= 0
                && window.slots(SendWindow.State.IN_FLIGHT).isEmpty()) {
            confirm(poll.last);
        }
        window.markMissing();
        answered(neighbor);
        if (poll != null && sentData && news.isEmpty()) {
            failed(neighbor, false);
        }
        return true;
    }

    /** Learns that a neighbour has spoken to this station, though not of its fragments. */
    void answeredWithoutAck(Neighbor<A> neighbor) {
        Neighbor.Poll poll = neighbor.poll;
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

    void timedOut(Neighbor<A> neighbor, Neighbor.Poll poll) {
        long now = context.nanoTime();
        counters.timeouts.increment();
        neighbor.lastLossAt = now;
        neighbor.poll = null;
        if (poll.interrupts) {
            neighbor.sender.window().markMissing();
            return;
        }
        if (poll.invites && ++neighbor.unansweredInvitations >= MOST_INVITATIONS) {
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
            int exchanges =
                    Math.min(FIRST_BACK_OFF << Math.min(8, Math.max(0, neighbor.failures - 1)), LONGEST_BACK_OFF);
            neighbor.retryAt = now + context.random().nextLong(exchanges * timing.transit(length) + 1);
        }
    }

    /** A wire may be faster than it says, so no answer on one is too soon. */
    private boolean isTooSoon(Neighbor.Poll poll) {
        return timing.halfDuplex && context.nanoTime() - poll.earliestEnd < 0;
    }

    private void answered(Neighbor<A> neighbor) {
        neighbor.poll = null;
        neighbor.unansweredInvitations = 0;
    }

    private void failed(Neighbor<A> neighbor, boolean silent) {
        long now = context.nanoTime();
        if (neighbor.failures++ == 0) {
            neighbor.failingSince = now;
        }
        neighbor.silentFailures += silent ? 1 : 0;
        listener.missed(neighbor.address);
        if (!patience.isGone(neighbor)) {
            return;
        }
        neighbor.failures = 0;
        neighbor.silentFailures = 0;
        neighbor.wantsMore = false;
        neighbor.credit = timing.openingFrames();
        counters.neighborsLost.increment();
        for (Parcel parcel : neighbor.sender.takeAll()) {
            context.report(parcel.message(), TransmitFeedback.Outcome.UNREACHABLE);
            listener.unreachable(
                    neighbor.address, parcel.packet.number(), parcel.message().setFeedback(null));
        }
    }

    private void confirm(@Nullable Departure departure) {
        if (departure != null) {
            below.xControl(Controls.CONFIRM_DEPARTURE.with(departure));
        }
    }
}
