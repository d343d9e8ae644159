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

/** Flow control: how much this station will take from a neighbour and when, and how much it may send to one. */
final class Credits<A extends Address> {
    final FairShares<A> shares;

    private final Context context;
    private final Timing timing;
    private final NeighborTable<A> neighbors;
    private final ChannelState<A> channel;
    private final HopListener<A> listener;

    Credits(HopContext<A> hop) {
        this.context = hop.context();
        this.timing = hop.timing();
        this.neighbors = hop.neighbors();
        this.channel = hop.channel();
        this.listener = hop.listener();
        shares = new FairShares<>(context, timing, neighbors, this::hasRoomFor);
    }

    boolean isShared(ARQNeighbor<A> neighbor) {
        return timing.halfDuplex && channel.isShared(neighbor.address, neighbor.partner);
    }

    private boolean hasPacketsForOthers(ARQNeighbor<A> neighbor) {
        return timing.halfDuplex
                && neighbors.all().stream()
                        .anyMatch(other -> !other.sender.isIdle()
                                && !other.equals(neighbor)
                                && !other.address.equals(neighbor.partner));
    }

    /**
     * Returns whether less than a burst waits in the queues that a neighbour feeds. The queue back to that neighbour
     * does not count, or two neighbours with traffic both ways would hold each other for ever.
     */
    boolean hasRoomFor(ARQNeighbor<A> upstream) {
        long now = context.nanoTime();
        long bytes = 0;
        long packets = 0;
        for (ARQNeighbor<A> onward : neighbors.all()) {
            // Backlogged flows share one allowance. Otherwise a relay with many neighbours would take in more than it
            // can pass on.
            boolean pooled = upstream.isBacklogged && onward.address.equals(upstream.partner);
            if (pooled || onward.isFedBy(upstream)) {
                // Apart from that, only this neighbour's packets count, so that the relay's own programs cannot shut it
                // out.
                List<QueuedPacket> own = onward.sender
                        .packets()
                        .filter(queued -> upstream.equals(queued.upstream)
                                || (pooled && queued.upstream != null && queued.packet.backlogged()))
                        .toList();
                bytes += Math.min(
                        onward.sender.pendingBytes(),
                        own.stream().mapToInt(QueuedPacket::size).sum());
                packets += own.size();
                if (own.stream().anyMatch(queued -> now - queued.queuedAt > timing.memory())
                        && channel.nearby.isDenserThanALine()) {
                    // The queue is already stale. More packets would wait longer still, and prolong the overload.
                    return false;
                }
            }
        }
        return bytes < timing.burstLimit() && packets < BundleFormat.MAX_PACKETS && !listener.isCongested();
    }

    /** Returns how many frames a burst to a neighbour may have now. */
    int framesTo(ARQNeighbor<A> neighbor) {
        boolean fresh = context.nanoTime() - neighbor.creditAt < timing.memory() + timing.longestBurst();
        int credit = fresh && neighbor.failures == 0 ? neighbor.credit : timing.openingFrames();
        if (neighbor.invitedUs) {
            credit = neighbor.credit;
        }
        return isShared(neighbor) ? Math.min(credit, timing.sharedFrames()) : credit;
    }

    /**
     * Returns whether to ask a neighbour to invite another burst. A relay does not ask for a short burst while more is
     * to come from upstream, since the remainder can go with that.
     */
    boolean asksForMore(ARQNeighbor<A> onward) {
        Sender sender = onward.sender;
        // A neighbour that invites without pause cannot hear the stations that wait here, so this station must make the
        // pause.
        return sender.hasMore()
                && !(onward.invitesWithoutPause && (isShared(onward) || hasPacketsForOthers(onward)))
                && (sender.unsentBytes() >= timing.burstLimit()
                        || sender.packets().noneMatch(queued -> queued.upstream != null && queued.upstream.wantsMore));
    }

    /** Returns an acknowledgement that asks for the next burst now. */
    Ack invitation(ARQNeighbor<A> neighbor, ReceiveWindow window) {
        boolean shared = isShared(neighbor);
        int credit = shared ? timing.turnFrames(waiting()) : Frame.LONGEST_BURST;
        if (neighbor.isCalled || (neighbor.requested && channel.nearby.isCrowd())) {
            // Keep the credit small: most requests are for a packet or two, and a lost invitation leaves the channel
            // reserved.
            credit = Math.min(credit, 2 * timing.openingFrames());
        }
        int expected = Math.min(credit, Math.max(timing.burstFrames(), neighbor.framesInBurst));
        long time = Math.min(timing.linger() + timing.burst(expected) + timing.answer(), timing.longestBurst());
        return ack(window, credit, shared ? Order.INVITE : Order.INVITE_AGAIN, timing.halfDuplex ? time : 0);
    }

    /** Returns an acknowledgement that asks for nothing. A neighbour that has more is told to wait for its invitation. */
    Ack acknowledgement(ARQNeighbor<A> neighbor, ReceiveWindow window) {
        long quiet = channel.quiet.remaining(context.nanoTime());
        boolean room = hasRoomFor(neighbor);
        if (neighbor.wantsMore && (timing.halfDuplex || !room)) {
            // The hold expires, in case the invitation is lost.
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
