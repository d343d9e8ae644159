package io.pixstack.dsr;

import io.pixstack.api.address.Address;
import java.util.List;

/** The packets that their next hop has yet to confirm: RFC 4728's Maintenance Buffer. It bounds its own size. */
public interface RetransmissionBuffer<A extends Address> {
    /** Adds a packet, or returns false if there is no room. */
    boolean add(DSRPacket<A> packet);

    void remove(DSRPacket<A> packet);

    /** Returns a snapshot of the packets, in the order in which they are to be sent. */
    List<DSRPacket<A>> packets();
}
