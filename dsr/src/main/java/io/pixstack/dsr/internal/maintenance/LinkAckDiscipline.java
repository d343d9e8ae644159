package io.pixstack.dsr.internal.maintenance;

import io.pixstack.api.address.Address;
import io.pixstack.dsr.DSROptions;
import io.pixstack.dsr.internal.LocalNode;
import io.pixstack.dsr.internal.wire.Packet;

/**
 * For a link that reports whether it delivered each packet, as 802.11 does. The link does its own pacing and retries,
 * so packets go at once. A packet that the link drops unsent goes again with an AckKind Request, unless the link is
 * jammed.
 */
final class LinkAckDiscipline<A extends Address> extends WireDiscipline<A> {

    LinkAckDiscipline(LocalNode<A> node) {
        super(node);
    }

    @Override
    boolean fits(Packet<A> packet, Round<A> round, Failures failures) {
        return true;
    }

    @Override
    AckKind acknowledgement(Packet<A> packet, int tryNumber, Failures failures) {
        return tryNumber == 1 && linkAcknowledges() ? AckKind.LINK_LAYER : AckKind.NETWORK_LAYER;
    }

    /** Tests how long packets have waited, not whether the queue overflows: a short burst can overflow it too. */
    @Override
    boolean isJammed() {
        long oldest = node.context().nanoTime()
                - settings.get(DSROptions.REQUEST_PERIOD).toNanos();
        return linkAcknowledges()
                && node.tables().retransmissionBuffer.packets().stream()
                        .anyMatch(packet -> packet.bufferedAt - oldest < 0);
    }

    /** A full buffer means that the link's own queue is long. */
    @Override
    boolean dropsOverflow(A neighbor) {
        return linkAcknowledges();
    }

    /** With {@code unidirectional-links}, which can change at any time, every frame is an unacknowledged broadcast. */
    private boolean linkAcknowledges() {
        return !settings.isUnidirectional();
    }
}
