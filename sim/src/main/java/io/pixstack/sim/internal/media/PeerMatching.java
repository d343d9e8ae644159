package io.pixstack.sim.internal.media;

import io.pixstack.api.address.HostPort;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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
    static Map<Integer, DatagramPort> match(List<HostPort> peers, List<DatagramPort> linked) {
        Map<Integer, DatagramPort> named = new TreeMap<>();
        List<HostPort> freePeers = new ArrayList<>(peers);
        List<DatagramPort> freePorts = new ArrayList<>(linked);
        for (BiPredicate<HostPort, DatagramPort> rule : RULES) {
            BiPredicate<HostPort, DatagramPort> fits =
                    (peer, port) -> peer.port() == port.socket.local().port() && rule.test(peer, port);
            for (HostPort peer : List.copyOf(freePeers)) {
                List<DatagramPort> ports =
                        freePorts.stream().filter(port -> fits.test(peer, port)).toList();
                if (ports.size() == 1
                        && freePeers.stream()
                                        .filter(rival -> fits.test(rival, ports.get(0)))
                                        .count()
                                == 1) {
                    named.put(peers.indexOf(peer), ports.get(0));
                    freePeers.remove(peer);
                    freePorts.remove(ports.get(0));
                }
            }
        }
        return named;
    }

    private static boolean isThisMachine(HostPort address) {
        return isWildcard(address) || List.of("localhost", "127.0.0.1", "::1").contains(address.host());
    }

    private static boolean isWildcard(HostPort address) {
        return address.host().equals("0.0.0.0") || address.host().equals("::");
    }
}
