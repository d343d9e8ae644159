package io.pixstack.arp;

import io.pixstack.api.address.Address;

/**
 * The outcome of {@link ARPResolver#resolve}.
 *
 * @param <L> the link's address type
 */
public sealed interface Resolution<L extends Address> {
    /** The address was already known. */
    record Cached<L extends Address>(L address) implements Resolution<L> {}

    /** The neighbour answered. */
    record Found<L extends Address>(L address) implements Resolution<L> {}

    /** No answer came, or the resolver had no room to ask or was closed. */
    record TimedOut<L extends Address>() implements Resolution<L> {}
}
