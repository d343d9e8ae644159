package io.pixstack.api;

import io.pixstack.api.address.Address;

/**
 * Takes what a protocol passes up.
 *
 * @param <A> the address type of that protocol
 */
@FunctionalInterface
public interface Receiver<A extends Address> {
    /** Takes a message that arrived for this node, with the lower layer's header removed. */
    void xDemux(Participants<A> participants, Message message);

    /** Takes a message that was meant for another node, on a link that answers {@link Controls#OVERHEARS}. */
    default void overheard(Participants<A> participants, Message message) {}

    /** Takes back a message that was pushed earlier, and that the lower layer has dropped for want of a way there. */
    default void undeliverable(Participants<A> participants, Message message) {}

    /** Learns that the link below started or stopped working. {@link Controls#CARRIER} gives the present state. */
    default void carrierChanged(boolean up) {}
}
