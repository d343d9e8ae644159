package io.pixstack.dsr;

import io.pixstack.api.Priority;
import io.pixstack.api.address.Address;
import io.pixstack.dsr.internal.wire.Packet;

/** A read-only view of a packet inside a {@link DSRModule}, for a user's own buffers. */
public final class DSRPacket<A extends Address> {
    final Packet<A> packet;

    private DSRPacket(Packet<A> packet) {
        this.packet = packet;
    }

    /** Returns the same view each time, so that a buffer can find a packet by its identity. */
    static <A extends Address> DSRPacket<A> viewOf(Packet<A> packet) {
        if (packet.view == null) {
            packet.view = new DSRPacket<>(packet);
        }
        return packet.view;
    }

    public A source() {
        return packet.source();
    }

    public A destination() {
        return packet.destination();
    }

    /** Returns the node that is to take it next: the destination, if it has no source route. */
    public A nextHop() {
        return packet.nextHop();
    }

    public int payloadLength() {
        return packet.payloadLength();
    }

    public Priority priority() {
        return packet.priority();
    }
}
