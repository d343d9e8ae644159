package io.pixstack.udp;

import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.device.Device;
import io.pixstack.udp.internal.LinkHeader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A link's neighbours, by their index in its device. */
final class PeerTable {
    private static final int IPV4_SOURCE_OFFSET = 12;

    private final List<HostPort> sockets;
    private final Map<UDPEndpoint, Integer> indexes = new HashMap<>();
    /** The ends of a bare IPv4 packet from each, made once so that receiving allocates nothing. */
    private final List<Participants<UDPEndpoint>> ipv4Ends = new ArrayList<>();

    private final Map<IPv4Address, UDPEndpoint> table = new TreeMap<>();

    PeerTable(UDPEndpoint own, UDPNeighbors neighbors) {
        if (neighbors instanceof UDPNeighbors.Fixed fixed) {
            sockets = neighbors.sockets();
            fixed.table().forEach((address, socket) -> table.put(address, new UDPEndpoint(socket).reachable()));
        } else {
            // Leaving out its own socket lets every node of a network have the same list.
            sockets = neighbors.sockets().stream()
                    .filter(socket -> !socket.equals(own.socket()))
                    .toList();
        }
        for (int i = 0; i < sockets.size(); i++) {
            UDPEndpoint peer = new UDPEndpoint(sockets.get(i)).reachable();
            indexes.put(peer, i);
            indexes.putIfAbsent(peer.shortened(), i);
            ipv4Ends.add(new Participants<>(own, peer, LinkHeader.IPV4));
        }
    }

    List<HostPort> sockets() {
        return sockets;
    }

    Map<IPv4Address, UDPEndpoint> table() {
        return Collections.unmodifiableMap(table);
    }

    int indexOf(UDPEndpoint peer) {
        return indexes.getOrDefault(peer, Device.UNKNOWN_PEER);
    }

    UDPEndpoint get(int index) {
        return ipv4Ends.get(index).remote();
    }

    Participants<UDPEndpoint> ipv4From(int index) {
        return ipv4Ends.get(index);
    }

    /** Returns whether a datagram holds an IPv4 packet from the address that the table gives this neighbour. */
    boolean isOriginOf(int index, Message datagram) {
        return LinkHeader.isBareIPv4(datagram)
                && datagram.length() >= IPV4_SOURCE_OFFSET + IPv4Address.TYPE.length()
                && get(index).equals(table.get(IPv4Address.TYPE.read(datagram, IPV4_SOURCE_OFFSET)));
    }
}
