package io.pixstack.arq.internal;

import io.pixstack.api.Context;
import io.pixstack.api.address.Address;
import io.pixstack.arq.HopListener;
import io.pixstack.arq.internal.wire.BundleFormat;
import io.pixstack.arq.internal.wire.Frame;
import io.pixstack.arq.internal.wire.Frame.Ack;
import io.pixstack.arq.internal.wire.Frame.Order;
import java.time.Duration;
import java.util.List;

/** How much this station will take from a neighbour, and when; and how much it may send to one. */
final class Credits<A extends Address> {
    final Shares<A> shares;

    private final Context context;
    private final Timing timing;
    private final Neighbors<A> neighbors;
    private final Channel<A> channel;
    private final HopListener<A> listener;

    Credits(Context context, Timing timing, Neighbors<A> neighbors, Channel<A> channel, HopListener<A> listener) {
        this.context = context;
        this.timing = timing;
        this.neighbors = neighbors;
        this.channel = channel;
        this.listener = listener;
        shares = new Shares<>(context, timing, neighbors, this::hasRoomFor);
    }

    boolean isShared(Neighbor<A> neighbor) {
        return timing.halfDuplex && channel.isShared(neighbor.address, neighbor.partner);
    }

    private boolean hasPacketsForOthers(Neighbor<A> neighbor) {
        return timing.halfDuplex
                && neighbors.all().stream()
                        .anyMatch(other -> !other.sender.isIdle()
                                && !other.equals(neighbor)
                                && !other.address.equals(neighbor.partner));
    }

    /**
     * Returns whether less than a burst waits in the queues that a neighbour feeds. Its own queue does not count, or two
     * neighbours with traffic both ways would hold each other for ever.
     */
    boolean hasRoomFor(Neighbor<A> upstream) {
        long now = context.nanoTime();
        long bytes = 0;
        long packets = 0;
        for (Neighbor<A> onward : neighbors.all()) {
            // Backlogs share one allowance, or a relay with many neighbours would take in more than it can pass on.
            boolean pooled = upstream.isBacklogged && onward.address.equals(upstream.partner);
            if (pooled || onward.isFedBy(upstream)) {
                // Otherwise only its own packets count, or a relay's own programs could shut it out.
                List<Parcel> own = onward.sender
                        .parcels()
                        .filter(parcel -> upstream.equals(parcel.upstream)
                                || (pooled && parcel.upstream != null && parcel.packet.backlogged()))
                        .toList();
                bytes += Math.min(
                        onward.sender.pendingBytes(),
                        own.stream().mapToInt(Parcel::size).sum());
                packets += own.size();
                if (own.stream().anyMatch(parcel -> now - parcel.queuedAt > timing.memory())
                        && channel.population.isBeyondALine()) {
                    // More would only wait longer still, and outlast the overload that brought it.
                    return false;
                }
            }
        }
        return bytes < timing.burstLimit() && packets < BundleFormat.MOST_PACKETS && !listener.isCongested();
    }

    /** Returns how many frames a burst to a neighbour may have now. */
    int framesTo(Neighbor<A> neighbor) {
        boolean fresh = context.nanoTime() - neighbor.creditAt < timing.memory() + timing.longestBurst();
        int credit = fresh && neighbor.failures == 0 ? neighbor.credit : timing.openingFrames();
        if (neighbor.invitedUs) {
            credit = neighbor.credit;
        }
        return isShared(neighbor) ? Math.min(credit, timing.sharedFrames()) : credit;
    }

    /**
     * Returns whether to ask a neighbour for another burst. A relay does not ask for a short one while more is to come
     * from upstream: the rest can go with that.
     */
    boolean asksForMore(Neighbor<A> onward) {
        Sender sender = onward.sender;
        // A neighbour that invites without pause cannot hear who waits here, so this station must make the pause.
        return sender.hasMore()
                && !(onward.invitesWithoutPause && (isShared(onward) || hasPacketsForOthers(onward)))
                && (sender.unsentBytes() >= timing.burstLimit()
                        || sender.parcels().noneMatch(parcel -> parcel.upstream != null && parcel.upstream.wantsMore));
    }

    /** Returns an acknowledgement that asks for the next burst now. */
    Ack invitation(Neighbor<A> neighbor, ReceiveWindow window) {
        boolean shared = isShared(neighbor);
        int credit = shared ? timing.turnFrames(waiting()) : Frame.LONGEST_BURST;
        if (neighbor.isCalled || (neighbor.requested && channel.population.isCrowd())) {
            // Most requests are for a packet or two, and the channel would stay reserved if the invitation were lost.
            credit = Math.min(credit, 2 * timing.openingFrames());
        }
        int expected = Math.min(credit, Math.max(timing.burstFrames(), neighbor.framesInBurst));
        long time = Math.min(timing.linger() + timing.burst(expected) + timing.answer(), timing.longestBurst());
        return ack(window, credit, shared ? Order.INVITE : Order.INVITE_AGAIN, timing.halfDuplex ? time : 0);
    }

    /** Returns an acknowledgement that asks for nothing. A neighbour that has more is told to wait for its invitation. */
    Ack acknowledgement(Neighbor<A> neighbor, ReceiveWindow window) {
        long quiet = channel.quiet.remaining(context.nanoTime());
        boolean room = hasRoomFor(neighbor);
        if (neighbor.wantsMore && (timing.halfDuplex || !room)) {
            // It ends by itself in case the invitation is lost.
            long turn = 2 * timing.burst(timing.burstFrames()) + 4 * timing.answerTimeout();
            long hold =
                    Math.min(quiet + waiting() * turn + channel.contention.width(0) * 2, timing.longestHold() * 9 / 10);
            return ack(window, timing.openingFrames(), Order.WAIT, hold);
        }
        boolean free = room && quiet == 0 && !isShared(neighbor);
        return ack(window, free ? Frame.LONGEST_BURST : timing.openingFrames(), Order.WAIT, quiet);
    }

    /** Returns how many neighbours wait for an invitation. */
    int waiting() {
        return (int) neighbors.all().stream().filter(other -> other.wantsMore).count();
    }

    private static Ack ack(ReceiveWindow window, int credit, Order order, long time) {
        return new Ack(window.next(), window.later(), credit, order, Duration.ofNanos(time));
    }
}
