package io.pixstack.udp;

import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.IPv4Address;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The stations that a {@link UDPLink} talks to. */
public sealed interface UDPNeighbors {
    /** Returns their socket addresses, each once. */
    List<HostPort> sockets();

    /** Neighbours whose IPv4 addresses are given. IP reaches these and no others, and sends no ARP. */
    record Fixed(Map<IPv4Address, HostPort> table) implements UDPNeighbors {
        public Fixed {
            table = Collections.unmodifiableSortedMap(new TreeMap<>(table));
        }

        @Override
        public List<HostPort> sockets() {
            return table.values().stream().distinct().toList();
        }

        @Override
        public String toString() {
            return table.entrySet().stream()
                    .map(each -> each.getKey() + ": " + each.getValue())
                    .collect(Collectors.joining(", ", "{", "}"));
        }
    }

    /** Neighbours whose network addresses are found by ARP. */
    record Listed(List<HostPort> sockets) implements UDPNeighbors {
        public Listed {
            sockets = sockets.stream().distinct().toList();
        }

        @Override
        public String toString() {
            return sockets.toString();
        }
    }
}
