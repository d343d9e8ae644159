package io.pixstack.messages.internal;

import io.pixstack.messages.internal.wire.Packet;

/** Something that the courier repeats until it is answered. */
interface Parcel {
    /** Returns the packet for this try. */
    Packet packet();

    /** Names the parcels to one station that would all be refused if this one is. */
    String lane();

    /** Learns that a try went unanswered. */
    default void unanswered() {}
}
