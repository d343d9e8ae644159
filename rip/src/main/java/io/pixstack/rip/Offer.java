package io.pixstack.rip;

import io.pixstack.api.StackInterface;
import io.pixstack.api.address.IPv4Address;

/**
 * One neighbour's route to a destination.
 *
 * @param from the router that advertised it
 * @param gateway the next hop: that router, or another that it named
 * @param metric its cost to us: one more than was advertised
 * @param relayed whether that router learned it on the same channel, and sends it only while it is wanted
 */
record Offer(
        StackInterface via,
        IPv4Address from,
        IPv4Address gateway,
        int metric,
        int tag,
        boolean relayed,
        long expiresAt) {
    boolean isFromSameRouter(Offer other) {
        return from.equals(other.from) && via.equals(other.via);
    }
}
