package io.pixstack.sim.internal.media;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.address.HostPort;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;

/**
 * Decides which linked port each peer of a socket names. The port number comes first, because real files give one
 * socket several hosts (0.0.0.0, localhost, a machine's name) and a simulation looks up none of them.
 */
final class PeerMatching {
    /** The ways to break a tie between port numbers, surest first. */
    private static final List<BiPredicate<HostPort, DatagramPort>> RULES = List.of(
            (peer, port) -> peer.host().equals(port.socket.local().host()),
            (peer, port) -> isThisMachine(peer) && isThisMachine(port.socket.local()),
            (peer, port) -> peer.host().split("\\.", -1)[0].equalsIgnoreCase(port.node()),
            // A node does not list itself, so in a full mesh one port is left for each host.
            (peer, port) ->
                    isWildcard(port.socket.local()) && !port.socket.peers().contains(peer),
            (peer, port) -> true);

    private PeerMatching() {}

    /** Returns the port for each peer's index. A peer that could be either of two ports, or the reverse, gets none. */
    static Map<Integer, DatagramPort> match(List<HostPort> peers, Collection<DatagramPort> linked) {
        Map<Integer, List<DatagramPort>> portsByNumber = new HashMap<>();
        linked.forEach(port -> portsByNumber
                .computeIfAbsent(port.socket.local().port(), number -> new ArrayList<>())
                .add(port));
        Map<Integer, List<HostPort>> peersByNumber = new HashMap<>();
        Map<HostPort, Integer> indexes = new HashMap<>();
        for (HostPort peer : peers) {
            peersByNumber
                    .computeIfAbsent(peer.port(), number -> new ArrayList<>())
                    .add(peer);
            indexes.put(peer, indexes.size());
        }
        Map<Integer, DatagramPort> named = new HashMap<>();
        peersByNumber.forEach((number, rivals) -> breakTies(
                rivals,
                portsByNumber.getOrDefault(number, List.of()),
                (peer, port) -> named.put(requireNonNull(indexes.get(peer)), port)));
        return named;
    }

    /** Pairs off the peers and the ports that have one port number. */
    private static void breakTies(
            List<HostPort> freePeers, List<DatagramPort> freePorts, BiConsumer<HostPort, DatagramPort> named) {
        for (BiPredicate<HostPort, DatagramPort> fits : RULES) {
            for (HostPort peer : List.copyOf(freePeers)) {
                List<DatagramPort> ports =
                        freePorts.stream().filter(port -> fits.test(peer, port)).toList();
                if (ports.size() == 1
                        && freePeers.stream()
                                        .filter(rival -> fits.test(rival, ports.get(0)))
                                        .count()
                                == 1) {
                    named.accept(peer, ports.get(0));
                    freePeers.remove(peer);
                    freePorts.remove(ports.get(0));
                }
            }
        }
    }

    private static boolean isThisMachine(HostPort address) {
        return isWildcard(address) || List.of("localhost", "127.0.0.1", "::1").contains(address.host());
    }

    private static boolean isWildcard(HostPort address) {
        return address.host().equals("0.0.0.0") || address.host().equals("::");
    }
}
