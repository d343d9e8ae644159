package io.pixstack.arq.internal;

import io.pixstack.api.Message;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.arq.internal.wire.BundleFormat;
import org.jspecify.annotations.Nullable;

/** A packet that a neighbour has yet to acknowledge. */
final class Parcel {
    BundleFormat.Packet packet;
    final long flow;

    /** What it is known by if it is offered again after a break, or 0. */
    final long identity;

    /** The neighbour whose packet brought it about, if one did. */
    final @Nullable Neighbor<?> upstream;

    final long queuedAt;

    /** Its place in the fair queue. */
    long finishTag;

    Parcel(BundleFormat.Packet packet, long flow, long identity, @Nullable Neighbor<?> upstream, long queuedAt) {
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

    /** Returns the most that it takes of a bundle. */
    int size() {
        return message().length() + BundleFormat.PER_PACKET;
    }

    boolean isWithdrawn() {
        TransmitFeedback feedback = message().feedback();
        return feedback != null && feedback.isWithdrawn();
    }
}
