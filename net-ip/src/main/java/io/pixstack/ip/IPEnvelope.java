package io.pixstack.ip;

import io.pixstack.api.StackInterface;
import io.pixstack.api.address.IPv4Address;
import java.util.Optional;

/**
 * How a datagram reached this node.
 *
 * @param ttl the time to live with which it arrived
 * @param ingress the interface on which it arrived, or empty if this node sent it
 * @param broadcast whether it was sent to a broadcast or multicast address, of IP or of the link
 */
public record IPEnvelope(
        IPv4Address source, IPv4Address destination, int ttl, Optional<StackInterface> ingress, boolean broadcast) {}
