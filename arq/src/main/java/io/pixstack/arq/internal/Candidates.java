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

        /** The latest request is the likeliest to be taken up. Otherwise the longest wait goes first. */
        boolean prefers(Neighbor<?> one, Neighbor<?> other) {
            long later = one.lastServedAt - other.lastServedAt;
            return this == REQUESTED ? later > 0 : later < 0;
        }
    }

    private final Timing timing;
    private final Neighbors<A> neighbors;
    private final Channel<A> channel;
    private final Credits<A> credits;
    private final Alarm alarm;
    private @Nullable Neighbor<A> lastServed;

    Candidates(Timing timing, Neighbors<A> neighbors, Channel<A> channel, Credits<A> credits, Alarm alarm) {
        this.timing = timing;
        this.neighbors = neighbors;
        this.channel = channel;
        this.credits = credits;
        this.alarm = alarm;
    }

    /** Notes the neighbour of the latest exchange, which goes to the back of the line. */
    void served(Neighbor<A> neighbor) {
        lastServed = neighbor;
    }

    /** Returns the neighbour that has waited longest, but first those that interactive or new packets wait for. */
    @Nullable
    Neighbor<A> next() {
        return first(neighbor -> hasDataFor(neighbor) || mayInvite(neighbor));
    }

    /** Returns likewise, but leaves out the transfers that are under way. */
    @Nullable
    Neighbor<A> nextBesideTransfers() {
        return first(neighbor -> hasFresh(neighbor) || (neighbor.requested && mayInvite(neighbor)));
    }

    /** Returns likewise one of those to which a neighbour's packets are to go on. */
    @Nullable
    Neighbor<A> onwardFrom(Neighbor<A> upstream) {
        return first(neighbor -> neighbor.isFedBy(upstream) && hasDataFor(neighbor));
    }

    boolean hasDataFor(Neighbor<A> neighbor) {
        return !neighbor.sender.isIdle()
                && mayPoll(neighbor)
                && (alarm.hasCome(neighbor.heldUntil) || passesHold(neighbor))
                && (neighbor.answerAt != null || neighbor.failures > 0 || alarm.hasCome(neighbor.awaitsCallUntil));
    }

    boolean mayInvite(Neighbor<A> neighbor) {
        return neighbor.wantsMore
                && neighbor.resetOwed == null
                && mayPoll(neighbor)
                && credits.hasRoomFor(neighbor)
                && !credits.shares.isAhead(neighbor);
    }

    /** A neighbour that is asking has the channel, so there is no need to back off from it. */
    private boolean mayPoll(Neighbor<A> neighbor) {
        return neighbor.poll == null && (neighbor.answerAt != null || alarm.hasCome(neighbor.retryAt));
    }

    /** A hold is meant for bulk. An interactive packet may try once in each burst's time to get past it, if few contend. */
    private boolean passesHold(Neighbor<A> neighbor) {
        return timing.halfDuplex
                && !channel.isContended()
                && hasInteractive(neighbor)
                && alarm.hasCome(neighbor.passedHoldAt + timing.burst(timing.burstFrames()));
    }

    private boolean hasInteractive(Neighbor<A> neighbor) {
        Sender sender = neighbor.sender;
        return sender.window().hasMissingExpress()
                || sender.interactive(BurstFiller.longestInteractive(timing)).stream()
                        .anyMatch(sender::isFresh);
    }

    private boolean hasFresh(Neighbor<A> neighbor) {
        return hasDataFor(neighbor) && neighbor.sender.parcels().anyMatch(neighbor.sender::isFresh);
    }

    private @Nullable Neighbor<A> first(Predicate<Neighbor<A>> eligible) {
        Neighbor<A> first = null;
        Rank firstRank = Rank.JUST_SERVED;
        for (Neighbor<A> neighbor : neighbors.all()) {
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

    private Rank rank(Neighbor<A> neighbor) {
        if (neighbor.equals(lastServed)) {
            return Rank.JUST_SERVED;
        }
        if (hasFresh(neighbor)) {
            return hasInteractive(neighbor) ? Rank.INTERACTIVE : Rank.FRESH;
        }
        return neighbor.requested && neighbor.wantsMore ? Rank.REQUESTED : Rank.IN_LINE;
    }
}
