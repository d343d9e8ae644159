package io.pixstack.tun.internal;

import io.pixstack.api.address.IPv4Prefix;
import java.time.Duration;

/**
 * A route for the host.
 *
 * @param patience TCP's least retransmission timeout on it, or zero to leave TCP as it is
 */
public record HostRoute(IPv4Prefix prefix, Duration patience) {}
