package io.pixstack.dsr.internal.maintenance;

import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.RoundTrip;
import io.pixstack.dsr.internal.LocalNode;
import io.pixstack.dsr.internal.Settings;
import io.pixstack.dsr.internal.wire.Packet;
import java.time.Duration;

/**
 * The rules by which a {@link HopSender} paces, confirms and repeats packets on one kind of link. One instance serves
 * every neighbour.
 */
abstract class Discipline<A extends Address> {
    final LocalNode<A> node;
    final Settings settings;

    Discipline(LocalNode<A> node) {
        this.node = node;
        this.settings = node.settings();
    }

    /** Returns the discipline that suits a node's carrier. */
    static <A extends Address> Discipline<A> forCarrier(LocalNode<A> node) {
        if (node.carrier().feedback() == TransmitFeedback.Level.DELIVERY) {
            return new LinkAckDiscipline<>(node);
        }
        return node.settings().isContended() ? new RadioDiscipline<>(node) : new WireDiscipline<>(node);
    }

    /** Returns whether a new packet may join a round that has begun to leave, with no pause between rounds. */
    abstract boolean sendsAtOnce();

    /** Gives a packet to the link. */
    void transmit(Packet<A> packet, TransmitFeedback feedback) {
        node.output().transmit(packet, feedback);
    }

    /** Returns whether a packet that the link drops unsent is tried again. If not, only the link counts the drop. */
    boolean repeatsDropped() {
        return true;
    }

    /** Returns whether the link's queue has stopped draining, so that load is the likely cause of a failed try. */
    boolean isJammed() {
        return false;
    }

    /** Returns whether a round has room for one more packet. */
    abstract boolean fits(Packet<A> packet, Round<A> round, Failures failures);

    /** Returns how a packet's next try is to be confirmed. The first try is number 1. */
    AckKind acknowledgement(Packet<A> packet, int tryNumber, Failures failures) {
        return AckKind.passiveIfPossible(settings, packet, tryNumber, failures);
    }

    /** Returns whether the link reports on each transmission. If not, a packet counts as sent once it is handed over. */
    boolean getsFeedback() {
        return node.carrier().feedback() != TransmitFeedback.Level.NONE;
    }

    /** Returns what a packet adds to the pause that follows a confirmed round. */
    Duration onwardTime(Packet<A> packet, boolean firstOfRound) {
        return Duration.ZERO;
    }

    /** Returns how long after a confirmation packets may go without one. */
    Duration holdoff() {
        return settings.holdoff();
    }

    /** Returns how many packets may go to a neighbour in one hold-off. */
    int holdoffPackets(A neighbor) {
        return Integer.MAX_VALUE;
    }

    /** Returns how often a silent neighbour is tried again, given {@code max-maint-rexmt}. */
    int roundsRepeated(int option) {
        return option;
    }

    /** Learns of every AckKind for this node, even one that no packet waits for any more. */
    void answered(A neighbor, int identification) {}

    /** Returns how long to wait for a round's acknowledgements once it has left. */
    abstract Duration ackTimeout(A neighbor, Duration least, Failures failures, RoundTrip roundTrip);

    /** Returns the pause after a round that timed out, whose longest packet had {@code bytes}. */
    Duration backOff(int bytes, Failures failures) {
        return Duration.ZERO;
    }

    /** Returns true to drop a packet that overflows the retransmission buffer, and false to send it unconfirmed. */
    abstract boolean dropsOverflow(A neighbor);
}
