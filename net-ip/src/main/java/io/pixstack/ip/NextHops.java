package io.pixstack.ip;

import io.pixstack.api.Controllable;
import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.station.CallsignDirectory;
import io.pixstack.arp.Neighbor;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;

/** Gets packets to the neighbours on one link. */
interface NextHops<L extends Address> {
    /** Sends a packet to the neighbour that has this IP address. For a known one it allocates nothing. */
    void send(int neighbor, Message packet);

    /** Returns the object that answers controls for the path to a neighbour: the link's session, if there is one. */
    Controllable pathTo(int neighbor);

    /** Returns whether a packet reaches only its neighbour. If not, everyone on the link hears every packet. */
    boolean addressesNeighbors();

    /** Returns the longest that a packet to a neighbour would now wait before it is sent or given up. */
    default Duration resolutionTime(int neighbor) {
        return Duration.ZERO;
    }

    /** Finds out whether a neighbour answers. A link with no way to ask says that it does. */
    default CompletableFuture<Boolean> probe(IPv4Address neighbor) {
        return CompletableFuture.completedFuture(true);
    }

    /** Called when the link could not reach a station. */
    default void unreachable(L station) {}

    default List<Neighbor<IPv4Address, L>> neighbors() {
        return List.of();
    }

    /** Returns the neighbours whose link addresses are known now. */
    default SortedMap<IPv4Address, L> stations() {
        SortedMap<IPv4Address, L> known = new TreeMap<>();
        neighbors().forEach(each -> each.linkAddress().ifPresent(station -> known.put(each.address(), station)));
        return known;
    }

    /** Follows a change of this node's own address, or of whether it is automatic. */
    default void setAddress(IPv4Address own) {}

    /** Returns the link's stations by callsign, if it has callsigns. */
    default Optional<CallsignDirectory> callsigns() {
        return Optional.empty();
    }

    default void setUp(boolean up) {}

    void close();
}
