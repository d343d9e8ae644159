package io.pixstack.arp;

import io.pixstack.api.address.Address;
import java.time.Duration;
import java.util.Optional;

/**
 * A snapshot of one entry of the cache.
 *
 * @param linkAddress empty until the neighbour has answered
 * @param asking whether requests for it are being sent
 * @param expiresIn how long the mapping lasts if nothing confirms it
 */
public record Neighbor<P extends Address, L extends Address>(
        P address, Optional<L> linkAddress, boolean asking, Duration expiresIn) {}
