package io.pixstack.ip;

import io.pixstack.api.Participants;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.ip.internal.ICMPHeader;

/**
 * A report that a datagram from this node was dropped (RFC 792).
 *
 * @param reporter the node that dropped it, which may be this one
 * @param parameter the second word of the ICMP header: the next hop's MTU, or the pointer of a Parameter Problem
 * @param datagram the source, destination and protocol of the datagram
 */
public record ICMPError(IPv4Address reporter, int type, int code, int parameter, Participants<IPv4Address> datagram) {
    /** Returns whether it is a Destination Unreachable. */
    public boolean isUnreachable() {
        return type == ICMPHeader.UNREACHABLE;
    }

    /** Returns what went wrong, such as {@code host unreachable}. */
    public String description() {
        return ICMPHeader.describe(type, code, parameter);
    }
}
