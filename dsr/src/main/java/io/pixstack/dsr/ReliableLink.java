package io.pixstack.dsr;

import io.pixstack.api.Message;
import io.pixstack.api.address.Address;

/**
 * A second way for a carrier to reach some of its neighbours. This link takes long packets, and paces and retransmits
 * them itself. Packets for the other neighbours are fragmented to fit a frame, as in RFC 4728's section 8.5.
 *
 * @param <A> the carrier's address type
 */
public interface ReliableLink<A extends Address> {
    /** Returns the MTU that the mesh is to offer. */
    int mtu();

    /** Returns whether a neighbour is known to understand this link. */
    boolean reaches(A neighbor);

    /**
     * Sends a message that starts with a DSR header. The link must report {@code DELIVERED}, {@code UNREACHABLE} or
     * {@code DROPPED} to the message's feedback, and must count any drop.
     */
    void transmit(CarrierHeader<A> header, A neighbor, Message message);

    /** Returns whether the queue for a neighbour has room. */
    boolean hasRoom(A neighbor);
}
