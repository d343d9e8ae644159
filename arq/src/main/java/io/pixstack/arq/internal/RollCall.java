package io.pixstack.arq.internal;

import io.pixstack.api.Context;
import io.pixstack.api.address.Address;
import io.pixstack.arq.HopListener;

/**
 * Takes a crowd of hidden stations out of contention. They cannot wait for each other's carriers, so a few dozen drown each
 * other even with light traffic. One that finds contention heavy asks its neighbour to call it regularly for a while, and
 * keeps its packets for those calls. A call is an invitation.
 */
final class RollCall<A extends Address> {
    /** The contention window, in short frames, at which a call is surer than a try. */
    private static final int HEAVY_CONTENTION = 8;

    /** How long a station goes on asking, in units of {@link Timing#memory}. */
    private static final int MEMORIES = 20;

    private final Context context;
    private final Timing timing;
    private final Channel<A> channel;
    private final HopListener<A> listener;

    RollCall(Context context, Timing timing, Channel<A> channel, HopListener<A> listener) {
        this.context = context;
        this.timing = timing;
        this.channel = channel;
        this.listener = listener;
    }

    /** Returns whether to ask a neighbour for calls, in place of contending with data. */
    boolean joins(Neighbor<A> caller) {
        boolean joins = channel.contention.size() >= HEAVY_CONTENTION && channel.population.isHiddenCrowd();
        if (joins) {
            caller.wantsCallsUntil = context.nanoTime() + MEMORIES * timing.memory();
        }
        return joins;
    }

    boolean wantsCalls(Neighbor<A> caller) {
        return caller.wantsCallsUntil - context.nanoTime() > 0;
    }

    /** Learns that a neighbour has invited this station. If the next call is late, there is still time to contend. */
    void invitedBy(Neighbor<A> caller) {
        caller.awaitsCallUntil = context.nanoTime() + (wantsCalls(caller) ? period() * 7 / 4 : 0);
    }

    /** Gives a neighbour that has asked for calls a place in the line, if its call is due. */
    void callIfDue(Neighbor<A> neighbor, Alarm alarm) {
        if (neighbor.isOnRoll
                && neighbor.incoming != null
                && neighbor.isIdle()
                && alarm.hasCome(neighbor.lastServedAt + period())) {
            neighbor.wantsMore = true;
            neighbor.isCalled = true;
        }
    }

    private long period() {
        return listener.longestWait().toNanos() / 2;
    }
}
