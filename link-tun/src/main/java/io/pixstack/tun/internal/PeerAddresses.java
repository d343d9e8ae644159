package io.pixstack.tun.internal;

import io.pixstack.api.address.IPv4Address;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The IPv4 addresses of the tunnels' peers. Looking up a name can take seconds, so never use the stack's thread. */
final class PeerAddresses {
    private final Map<String, List<IPv4Address>> known = new HashMap<>();

    /** Looks the hosts up. One that cannot be found just now keeps the addresses that it had. */
    Set<IPv4Address> lookUp(List<String> hosts) {
        known.keySet().retainAll(hosts);
        for (String host : hosts) {
            find(host).ifPresent(addresses -> known.put(host, addresses));
        }
        return known.values().stream().flatMap(List::stream).collect(Collectors.toSet());
    }

    private static Optional<List<IPv4Address>> find(String host) {
        try {
            return Optional.of(Arrays.stream(InetAddress.getAllByName(host))
                    .filter(Inet4Address.class::isInstance)
                    .map(found ->
                            new IPv4Address(ByteBuffer.wrap(found.getAddress()).getInt()))
                    .toList());
        } catch (UnknownHostException e) {
            return Optional.empty();
        }
    }
}
