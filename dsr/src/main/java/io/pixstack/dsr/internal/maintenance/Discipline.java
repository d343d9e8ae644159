package io.pixstack.dsr.internal.maintenance;

import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.RoundTrip;
import io.pixstack.dsr.internal.LocalNode;
import io.pixstack.dsr.internal.wire.Packet;
import java.time.Duration;

/**
 * The rules by which a {@link HopSender} paces, confirms and repeats packets on one kind of link. One instance serves
 * every neighbour.
 */
interface Discipline<A extends Address> {
    /** Returns the discipline that suits a node's carrier. */
    static <A extends Address> Discipline<A> forCarrier(LocalNode<A> node) {
        if (node.carrier().feedback() == TransmitFeedback.Level.DELIVERY) {
            return new LinkAckDiscipline<>(node);
        }
        return node.settings().isContended() ? new RadioDiscipline<>(node) : new WireDiscipline<>(node);
    }

    /** Returns whether a new packet may join a round that has begun to leave, with no pause between rounds. */
    boolean sendsAtOnce();

    /** Gives a packet to the link. */
    void transmit(Packet<A> packet, TransmitFeedback feedback);

    /**
     * Returns whether a packet that the link drops unsent is tried again. If not, the link has counted the drop, and
     * DSR must not.
     */
    default boolean repeatsDropped() {
        return true;
    }

    /**
     * Returns whether the link's queue has stopped draining. A failed try is then more likely due to load than to a
     * broken link.
     */
    default boolean isJammed() {
        return false;
    }

    /** Returns whether a round has room for one more packet. */
    boolean fits(Packet<A> packet, Round<A> round, Failures failures);

    /** Returns how a packet's next try is to be confirmed. The first try is number 1. */
    AckKind acknowledgement(Packet<A> packet, int tryNumber, Failures failures);

    /** Returns whether the link reports on each transmission. If not, a packet counts as sent once it is handed over. */
    boolean getsFeedback();

    /** Returns what a packet adds to the pause that follows a confirmed round. */
    Duration onwardTime(Packet<A> packet, boolean firstOfRound);

    /** Returns how long after a confirmation packets may go without one. */
    Duration holdoff();

    /** Returns how many packets may go to a neighbour in one hold-off. */
    default int holdoffPackets(A neighbor) {
        return Integer.MAX_VALUE;
    }

    /** Returns how often a silent neighbour is tried again, given {@code max-maint-rexmt}. */
    default int roundsRepeated(int option) {
        return option;
    }

    /** Learns of every AckKind for this node, even one that no packet waits for any more. */
    default void answered(A neighbor, int identification) {}

    /** Returns how long to wait for a round's acknowledgements once it has left. */
    Duration ackTimeout(A neighbor, Duration least, Failures failures, RoundTrip roundTrip);

    /** Returns the pause after a round that timed out, whose longest packet had {@code bytes}. */
    Duration backOff(int bytes, Failures failures);

    /**
     * Returns whether a packet that does not fit in the retransmission buffer is dropped. If not, it is sent
     * unconfirmed.
     */
    boolean dropsOverflow(A neighbor);
}
