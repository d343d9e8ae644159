package io.pixstack.dsr.internal.maintenance;

import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.dsr.ReliableLink;
import io.pixstack.dsr.internal.LocalNode;
import io.pixstack.dsr.internal.wire.Packet;
import java.time.Duration;

/** For a {@link ReliableLink}. Each packet is handed over at once and never repeated; the link reports the outcome. */
final class ReliableDiscipline<A extends Address> extends WireDiscipline<A> {
    final ReliableLink<A> link;

    ReliableDiscipline(LocalNode<A> node, ReliableLink<A> link) {
        super(node);

        this.link = link;
    }

    /** Returns whether the packets for a neighbour can go this way. */
    boolean reaches(A neighbor) {
        return !settings.isUnidirectional() && link.reaches(neighbor);
    }

    @Override
    void transmit(Packet<A> packet, TransmitFeedback feedback) {
        link.transmit(packet.header(), packet.nextHop(), node.output().write(packet, feedback));
    }

    @Override
    boolean fits(Packet<A> packet, Round<A> round, Failures failures) {
        return true;
    }

    @Override
    Duration holdoff() {
        return Duration.ZERO;
    }

    @Override
    AckKind acknowledgement(Packet<A> packet, int tryNumber, Failures failures) {
        return AckKind.LINK_LAYER;
    }

    @Override
    boolean getsFeedback() {
        return true;
    }

    @Override
    boolean repeatsDropped() {
        return false;
    }
}
