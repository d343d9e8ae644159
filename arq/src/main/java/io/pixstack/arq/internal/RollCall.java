package io.pixstack.arq.internal;

import io.pixstack.api.Context;
import io.pixstack.api.address.Address;
import io.pixstack.arq.HopListener;

/**
 * Replaces contention by polling, for a crowd of hidden stations. They cannot sense each other's carriers, so a few
 * dozen collide constantly even with light traffic.
 *
 * <p>A station that finds contention heavy asks its neighbour to call it regularly for a while, and keeps its packets
 * for those calls. A call is an ordinary invitation.
 */
final class RollCall<A extends Address> {
    /** The contention window, in short frames, from which a station asks for calls. */
    private static final int HEAVY_CONTENTION = 16;

    /** How long a station goes on asking for calls, in units of {@link Timing#memory}. */
    private static final int MEMORIES = 20;

    private final Context context;
    private final Timing timing;
    private final ChannelState<A> channel;
    private final HopListener<A> listener;

    RollCall(HopContext<A> hop) {
        this.context = hop.context();
        this.timing = hop.timing();
        this.channel = hop.channel();
        this.listener = hop.listener();
    }

    /** Returns whether to ask a neighbour for calls, in place of contending with data. */
    boolean joins(ARQNeighbor<A> caller) {
        boolean joins = channel.contention.size() >= HEAVY_CONTENTION && channel.nearby.isHiddenCrowd();
        if (joins) {
            caller.wantsCallsUntil = context.nanoTime() + MEMORIES * timing.memory();
        }
        return joins;
    }

    boolean wantsCalls(ARQNeighbor<A> caller) {
        return caller.wantsCallsUntil - context.nanoTime() > 0;
    }

    /** Records an invitation. The wait for the next call ends early enough to contend if that call is late. */
    void invitedBy(ARQNeighbor<A> caller) {
        caller.awaitsCallUntil = context.nanoTime() + (wantsCalls(caller) ? period() * 7 / 4 : 0);
    }

    /** Gives a neighbour that has asked for calls a place in the line, if its call is due. */
    void callIfDue(ARQNeighbor<A> neighbor, Alarm alarm) {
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
