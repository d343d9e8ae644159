package io.pixstack.arq.internal;

import io.pixstack.api.address.Address;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** Says which neighbours may be sent a burst or an invitation now, and whose turn it is. */
final class Candidates<A extends Address> {
    private final Timing timing;
    private final Neighbors<A> neighbors;
    private final Credits<A> credits;
    private final Alarm alarm;
    private @Nullable Neighbor<A> lastServed;

    Candidates(Timing timing, Neighbors<A> neighbors, Credits<A> credits, Alarm alarm) {
        this.timing = timing;
        this.neighbors = neighbors;
        this.credits = credits;
        this.alarm = alarm;
    }

    /** Notes the neighbour of the latest exchange, which goes to the back of the line. */
    void served(Neighbor<A> neighbor) {
        lastServed = neighbor;
    }

    /** Returns the neighbour that has waited longest, but first those that interactive packets wait for. */
    @Nullable
    Neighbor<A> next() {
        return neighbors.all().stream()
                .filter(neighbor -> hasDataFor(neighbor) || mayInvite(neighbor))
                .min(turnOrder())
                .orElse(null);
    }

    /** Returns likewise one of those to which a neighbour's packets are to go on. */
    @Nullable
    Neighbor<A> onwardFrom(Neighbor<A> upstream) {
        return neighbors.all().stream()
                .filter(neighbor -> neighbor.isFedBy(upstream) && hasDataFor(neighbor))
                .min(turnOrder())
                .orElse(null);
    }

    boolean hasDataFor(Neighbor<A> neighbor) {
        return !neighbor.sender.isIdle()
                && mayPoll(neighbor)
                && (alarm.hasCome(neighbor.heldUntil) || passesHold(neighbor));
    }

    boolean mayInvite(Neighbor<A> neighbor) {
        return neighbor.wantsMore && neighbor.resetOwed == null && mayPoll(neighbor) && credits.hasRoomFor(neighbor);
    }

    /** A neighbour that is asking has the channel, so there is no need to back off from it. */
    private boolean mayPoll(Neighbor<A> neighbor) {
        return neighbor.poll == null && (neighbor.answerAt != null || alarm.hasCome(neighbor.retryAt));
    }

    /** A hold is meant for bulk. An interactive packet may try once in each burst's time to get past it. */
    private boolean passesHold(Neighbor<A> neighbor) {
        return timing.halfDuplex
                && hasInteractive(neighbor)
                && alarm.hasCome(neighbor.passedHoldAt + timing.burst(timing.burstFrames()));
    }

    private boolean hasInteractive(Neighbor<A> neighbor) {
        Sender sender = neighbor.sender;
        return sender.window().hasMissingExpress()
                || !sender.interactive(BurstFiller.longestInteractive(timing)).isEmpty();
    }

    private Comparator<Neighbor<A>> turnOrder() {
        return Comparator.<Neighbor<A>, Boolean>comparing(neighbor -> neighbor.equals(lastServed))
                .thenComparing(neighbor -> !hasDataFor(neighbor) || !hasInteractive(neighbor))
                .thenComparing((one, other) -> Long.signum(one.lastServedAt - other.lastServedAt));
    }
}
