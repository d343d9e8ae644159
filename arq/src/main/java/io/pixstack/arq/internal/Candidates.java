package io.pixstack.arq.internal;

import io.pixstack.api.address.Address;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Says which neighbours may be sent a burst or an invitation now, and whose turn it is. */
final class Candidates<A extends Address> {
    /** Why a neighbour is to be served, the most urgent first. */
    private enum Rank {
        INTERACTIVE,
        FRESH,
        REQUESTED,
        IN_LINE,
        JUST_SERVED;

        /** The later of two requests goes first, since it is likelier still wanted. Otherwise the longer wait does. */
        boolean prefers(ARQNeighbor<?> one, ARQNeighbor<?> other) {
            long later = one.lastServedAt - other.lastServedAt;
            return this == REQUESTED ? later > 0 : later < 0;
        }
    }

    private final Timing timing;
    private final NeighborTable<A> neighbors;
    private final ChannelState<A> channel;
    private final Credits<A> credits;
    private final Alarm alarm;
    private @Nullable ARQNeighbor<A> lastServed;

    Candidates(Timing timing, NeighborTable<A> neighbors, ChannelState<A> channel, Credits<A> credits, Alarm alarm) {
        this.timing = timing;
        this.neighbors = neighbors;
        this.channel = channel;
        this.credits = credits;
        this.alarm = alarm;
    }

    /** Notes the neighbour of the latest exchange, which goes to the back of the line. */
    void served(ARQNeighbor<A> neighbor) {
        lastServed = neighbor;
    }

    /** Returns the neighbour to serve next, by {@link Rank}. */
    @Nullable
    ARQNeighbor<A> next() {
        return first(neighbor -> hasDataFor(neighbor) || mayInvite(neighbor));
    }

    /** As {@link #next}, but leaves out the bulk transfers that are under way. */
    @Nullable
    ARQNeighbor<A> nextBesideTransfers() {
        return first(neighbor -> hasFresh(neighbor) || (neighbor.requested && mayInvite(neighbor)));
    }

    /** As {@link #next}, among the neighbours to which packets from {@code upstream} are to be relayed. */
    @Nullable
    ARQNeighbor<A> onwardFrom(ARQNeighbor<A> upstream) {
        return first(neighbor -> neighbor.isFedBy(upstream) && hasDataFor(neighbor));
    }

    /** Returns the neighbour to which a light exchange with {@code asker} leads: back with a reply, or onward. */
    @Nullable
    ARQNeighbor<A> sequelTo(ARQNeighbor<A> asker, long now) {
        if (asker.wantsMore || !asker.hasLightTraffic(timing, now)) {
            return null;
        }
        ARQNeighbor<A> onward = onwardFrom(asker);
        if (hasDataFor(asker) && (onward == null || asker.sender.pendingBytes() <= timing.frameMtu / 2)) {
            return asker;
        }
        return onward != null && onward.hasLightTraffic(timing, now) ? onward : null;
    }

    boolean hasDataFor(ARQNeighbor<A> neighbor) {
        return !neighbor.sender.isIdle()
                && mayPoll(neighbor)
                && (alarm.hasCome(neighbor.heldUntil) || passesHold(neighbor))
                && (neighbor.answerAt != null || neighbor.failures > 0 || alarm.hasCome(neighbor.awaitsCallUntil));
    }

    boolean mayInvite(ARQNeighbor<A> neighbor) {
        return neighbor.wantsMore
                && neighbor.resetOwed == null
                && mayPoll(neighbor)
                && credits.hasRoomFor(neighbor)
                && !credits.shares.isAhead(neighbor);
    }

    /** A neighbour that awaits our answer holds the channel, so the retry back-off does not apply to it. */
    private boolean mayPoll(ARQNeighbor<A> neighbor) {
        return neighbor.poll == null && (neighbor.answerAt != null || alarm.hasCome(neighbor.retryAt));
    }

    /** A hold is meant for bulk. Without contention, an interactive packet may ignore it once in each burst's time. */
    private boolean passesHold(ARQNeighbor<A> neighbor) {
        return timing.halfDuplex
                && !channel.isContended()
                && hasInteractive(neighbor)
                && alarm.hasCome(neighbor.passedHoldAt + timing.burst(timing.burstFrames()));
    }

    private boolean hasInteractive(ARQNeighbor<A> neighbor) {
        Sender sender = neighbor.sender;
        return sender.window().hasMissingExpress()
                || sender.interactive(BurstFiller.longestInteractive(timing)).stream()
                        .anyMatch(sender::isFresh);
    }

    private boolean hasFresh(ARQNeighbor<A> neighbor) {
        return hasDataFor(neighbor) && neighbor.sender.packets().anyMatch(neighbor.sender::isFresh);
    }

    private @Nullable ARQNeighbor<A> first(Predicate<ARQNeighbor<A>> eligible) {
        ARQNeighbor<A> first = null;
        Rank firstRank = Rank.JUST_SERVED;
        for (ARQNeighbor<A> neighbor : neighbors.all()) {
            if (!neighbor.isIdle() && eligible.test(neighbor)) {
                Rank rank = rank(neighbor);
                if (first == null
                        || (rank == firstRank ? rank.prefers(neighbor, first) : rank.compareTo(firstRank) < 0)) {
                    first = neighbor;
                    firstRank = rank;
                }
            }
        }
        return first;
    }

    private Rank rank(ARQNeighbor<A> neighbor) {
        if (neighbor.equals(lastServed)) {
            return Rank.JUST_SERVED;
        }
        if (hasFresh(neighbor)) {
            return hasInteractive(neighbor) ? Rank.INTERACTIVE : Rank.FRESH;
        }
        return neighbor.requested && neighbor.wantsMore ? Rank.REQUESTED : Rank.IN_LINE;
    }
}
