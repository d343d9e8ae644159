package io.pixstack.dsr;

import io.pixstack.api.Message;
import io.pixstack.api.address.Address;

/**
 * A carrier's second way to some of its neighbours, which takes long packets and does its own pacing and repeating.
 * Packets for the other neighbours are cut to fit a frame, as in RFC 4728's section 8.5.
 *
 * @param <A> the carrier's address type
 */
public interface ReliableLink<A extends Address> {
    /** Returns the MTU that the mesh is to offer. */
    int mtu();

    /** Returns whether a neighbour is known to understand this link. */
    boolean reaches(A neighbor);

    /**
     * Sends a message that starts with a DSR header. Its feedback must hear {@code DELIVERED}, {@code UNREACHABLE} or
     * {@code DROPPED}, and a drop must be counted.
     */
    void transmit(CarrierHeader<A> header, A neighbor, Message message);

    /** Returns whether the queue for a neighbour has room. */
    boolean hasRoom(A neighbor);
}
