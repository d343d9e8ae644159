package io.pixstack.arq.internal;

import io.pixstack.api.Message;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.arq.internal.wire.BundleFormat;
import org.jspecify.annotations.Nullable;

/** A packet that a neighbour has yet to acknowledge. */
final class QueuedPacket {
    BundleFormat.Packet packet;
    final long flow;

    /** Identifies the packet if it is offered again after a break, or is 0. */
    final long identity;

    /** The neighbour whose packet was being delivered when this one was queued, which marks this one as relayed. */
    final @Nullable ARQNeighbor<?> upstream;

    final long queuedAt;

    /** The packet's virtual finish time in the {@link FairQueue}. */
    long finishTag;

    QueuedPacket(
            BundleFormat.Packet packet, long flow, long identity, @Nullable ARQNeighbor<?> upstream, long queuedAt) {
        this.packet = packet;
        this.flow = flow;
        this.identity = identity;
        this.upstream = upstream;
        this.queuedAt = queuedAt;
    }

    void markBacklogged() {
        packet = new BundleFormat.Packet(packet.number(), packet.message(), true);
    }

    Message message() {
        return packet.message();
    }

    /** Returns the most bytes that the packet takes in a bundle. */
    int size() {
        return message().length() + BundleFormat.PER_PACKET;
    }

    boolean isWithdrawn() {
        TransmitFeedback feedback = message().feedback();
        return feedback != null && feedback.isWithdrawn();
    }
}
