package io.pixstack.ip;

import io.pixstack.api.Message;
import io.pixstack.api.Receiver;

/** Takes the datagrams of one UDP port, with more detail than a {@link Receiver} gets. */
@FunctionalInterface
public interface UDPHandler {
    void receive(IPEnvelope envelope, int sourcePort, Message payload);
}
