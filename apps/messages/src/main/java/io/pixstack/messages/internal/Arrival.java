package io.pixstack.messages.internal;

import io.pixstack.api.StackInterface;
import io.pixstack.messages.internal.wire.Packet;
import io.pixstack.messages.internal.wire.Party;
import org.jspecify.annotations.Nullable;

/**
 * A packet, and how it came.
 *
 * @param sender the station that sent it, which may be a mailbox or a bulletin's relay
 * @param back the way to answer
 * @param ingress the interface by which it came, or null if this node sent it
 */
record Arrival(
        Packet packet, Party sender, Way back, @Nullable StackInterface ingress, boolean broadcast) {
    /** Returns whose message or receipt it is. */
    Party origin() {
        return packet.origin().isNobody() ? sender : packet.origin();
    }
}
