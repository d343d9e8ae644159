package io.pixstack.dsr;

import io.pixstack.api.address.Address;
import java.util.List;
import java.util.Optional;

/** The packets that wait for a route (RFC 4728, section 4.2). An implementation bounds its own size. */
public interface SendBuffer<A extends Address> {
    /** Adds a packet. If there is no room, it returns the packet to drop, which may be this one. */
    Optional<DSRPacket<A>> add(DSRPacket<A> packet);

    void remove(DSRPacket<A> packet);

    /** Returns a snapshot of the packets, in the order in which they are to be sent. */
    List<DSRPacket<A>> packets();
}
