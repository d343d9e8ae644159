package io.pixstack.api;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import org.jspecify.annotations.Nullable;

/**
 * A way to an IPv4 prefix.
 *
 * @param gateway the next router, or null if the prefix is on the interface's own link
 * @param metric the cost, in the terms of its origin
 */
public record Route(
        IPv4Prefix prefix, @Nullable IPv4Address gateway, StackInterface via, int metric, RouteOrigin origin) {}
