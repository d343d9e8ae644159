package io.pixstack.tun.internal;

import io.pixstack.api.address.IPv4Prefix;
import org.jspecify.annotations.Nullable;

/**
 * A route for the host.
 *
 * @param tuning TCP's settings on it, or null to leave TCP as it is
 */
public record HostRoute(IPv4Prefix prefix, @Nullable TCPTuning tuning) {}
