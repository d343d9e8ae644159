package io.pixstack.dsr.internal.maintenance;

import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.dsr.ReliableLink;
import io.pixstack.dsr.internal.LocalNode;
import io.pixstack.dsr.internal.wire.Packet;
import java.time.Duration;

/** For a {@link ReliableLink}: each packet is handed over at once, and once, and the link says what became of it. */
final class ReliableDiscipline<A extends Address> extends WireDiscipline<A> {
    final ReliableLink<A> link;
    private final LocalNode<A> node;

    ReliableDiscipline(LocalNode<A> node, ReliableLink<A> link) {
        super(node);
        this.node = node;
        this.link = link;
    }

    /** Returns whether the packets for a neighbour can go this way. */
    boolean reaches(A neighbor) {
        return !node.settings().isUnidirectional() && link.reaches(neighbor);
    }

    @Override
    public void transmit(Packet<A> packet, TransmitFeedback feedback) {
        link.transmit(packet.header(), packet.nextHop(), node.output().write(packet, feedback));
    }

    @Override
    public boolean fits(Packet<A> packet, Round<A> round, Failures failures) {
        return true;
    }

    @Override
    public Duration holdoff() {
        return Duration.ZERO;
    }

    @Override
    public Acknowledgement acknowledgement(Packet<A> packet, int tryNumber, Failures failures) {
        return Acknowledgement.LINK_LAYER;
    }

    @Override
    public boolean getsFeedback() {
        return true;
    }

    @Override
    public boolean repeatsDropped() {
        return false;
    }
}
