package io.pixstack.rip.internal;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import org.jspecify.annotations.Nullable;

/**
 * One route in a message.
 *
 * @param nextHop where to send packets, or 0.0.0.0 for the message's sender
 */
public record RIPEntry(IPv4Prefix prefix, int metric, IPv4Address nextHop, int tag) {
    public static final int INFINITY = 16;

    /** Returns the entry that withdraws this one. */
    public RIPEntry unreachable() {
        return new RIPEntry(prefix, INFINITY, IPv4Address.ANY, tag);
    }

    /** Returns the prefix with this address and mask, or null if the mask has holes or the prefix is not routable. */
    static @Nullable IPv4Prefix prefix(int address, int mask) {
        IPv4Address network = new IPv4Address(address);
        IPv4Prefix prefix = IPv4Prefix.containing(network, Integer.bitCount(mask));
        // Some routers split the default route in two, so network 0 is allowed in a prefix shorter than /8.
        boolean routable = (network.isUnicast() && !network.isLoopback()) || (address == 0 && prefix.length() < 8);
        return routable && prefix.mask() == mask && prefix.network().equals(network) ? prefix : null;
    }
}
