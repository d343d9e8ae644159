package io.pixstack.ip;

import io.pixstack.api.Message;
import io.pixstack.api.Receiver;

/** Takes the datagrams of one IP protocol, with more detail than a {@link Receiver} gets. */
@FunctionalInterface
public interface IPHandler {
    /** Takes the payload of a whole datagram. */
    void receive(IPEnvelope envelope, Message payload);

    /** Learns that a datagram from this node was dropped, here or on its way. The payload may be only its start. */
    default void error(ICMPError error, Message payload) {}
}
