package io.pixstack.api.plugin;

import io.pixstack.api.Message;
import io.pixstack.api.Operation;
import io.pixstack.api.Session;
import io.pixstack.api.address.IPv4Address;

/**
 * Another IPv4 stack, as a rule the operating system's, that shares one of the node's addresses.
 *
 * <p>It gets all traffic for that address except the node's bound UDP ports, its registered protocols, its own echoes,
 * and the ICMP errors that concern those.
 */
public interface HostStack {
    /**
     * Attaches a host to IP. The session takes the host's whole IP packets and sends them as the node's own; closing it
     * detaches the host. A node has one host at a time.
     */
    Operation<HostStack, Session> ATTACH = Operation.named("attach-host");

    /** Returns the shared address, which is that of one of the node's interfaces. */
    IPv4Address address();

    /** Takes a whole datagram with its IP header. Fragments have been put together. */
    void receive(Message packet);
}
