package io.pixstack.dsr;

import io.pixstack.api.address.Address;
import java.util.List;
import java.util.Optional;

/** The packets that their next hop has yet to confirm: RFC 4728's Maintenance Buffer. It bounds its own size. */
public interface RetransmissionBuffer<A extends Address> {
    /** Adds a packet. If there is no room, it returns the packet that it has left out, which may be this one. */
    Optional<DSRPacket<A>> add(DSRPacket<A> packet);

    void remove(DSRPacket<A> packet);

    /** Returns a snapshot of the packets, in the order in which they are to be sent. */
    List<DSRPacket<A>> packets();
}
