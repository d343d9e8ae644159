package io.pixstack.tun;

import static io.pixstack.tun.TCPSegment.IP_DESTINATION;
import static io.pixstack.tun.TCPSegment.IP_HEADER;
import static io.pixstack.tun.TCPSegment.IP_PROTOCOL;
import static io.pixstack.tun.TCPSegment.IP_SOURCE;

import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Route;
import io.pixstack.api.RouteTable;
import io.pixstack.tun.internal.TCPTuning;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Follows the host's TCP connections on slow routes, to keep needless segments off the air. Whatever it does not
 * understand passes untouched.
 */
final class TCPTracker {
    static final int MOST_CONNECTIONS = 256;

    private static final int ICMP = 1;
    private static final int ICMP_HEADER = 8;
    private static final int DESTINATION_UNREACHABLE = 3;
    private static final int TIME_EXCEEDED = 11;

    /** The host's port is in the high half of {@code ports}. */
    private record Key(int peer, int ports) {}

    private final Context context;
    private final SlowRoutes slowRoutes;
    private final Consumer<Message> network;
    private final TCPCounters counters;

    /** The one that has been idle longest comes first. */
    private final Map<Key, TrackedConnection> connections = new LinkedHashMap<>(16, 0.75f, true);

    TCPTracker(Context context, RouteTable routes, Consumer<Message> network) {
        this.context = context;
        this.network = network;
        slowRoutes = new SlowRoutes(routes);
        counters = new TCPCounters(context);
    }

    /** Passes a packet to the network now, later or never. */
    void fromHost(Message packet) {
        Route route = slowRoute(packet, IP_DESTINATION);
        TCPSegment segment = route == null ? null : TCPSegment.read(packet);
        if (route == null || segment == null) {
            network.accept(packet);
            return;
        }
        Key key = new Key(packet.getInt(IP_DESTINATION), segment.ports());
        TrackedConnection connection = connections.get(key);
        if (connection == null || !connection.ownsHosts(segment)) {
            connection = open(key, route);
        }
        if (connection == null) {
            network.accept(packet);
        } else {
            connection.fromHost(segment, packet);
        }
    }

    /** Looks at a packet on its way to the host, and may lower the window in it. */
    void toHost(Message packet) {
        if (packet.length() > IP_HEADER && packet.getU8(IP_PROTOCOL) == ICMP) {
            noteError(packet);
            return;
        }
        Route route = slowRoute(packet, IP_SOURCE);
        TCPSegment segment = route == null ? null : TCPSegment.read(packet);
        if (route == null || segment == null || !TCPSegment.hasGoodChecksum(packet.finishChecksum())) {
            return;
        }
        Key key = new Key(packet.getInt(IP_SOURCE), Integer.rotateLeft(segment.ports(), Short.SIZE));
        TrackedConnection connection = connections.get(key);
        if (connection == null ? TrackedConnection.isOpening(segment) : !connection.ownsPeers(segment)) {
            connection = open(key, route);
        }
        if (connection != null) {
            connection.fromPeer(segment, packet);
        }
    }

    void close() {
        slowRoutes.close();
        connections.values().forEach(TrackedConnection::forget);
        connections.clear();
    }

    private @Nullable Route slowRoute(Message packet, int addressField) {
        return packet.length() < IP_HEADER ? null : slowRoutes.to(packet.getInt(addressField));
    }

    /** Returns null if the link has become fast since the route was made. */
    private @Nullable TrackedConnection open(Key key, Route route) {
        forget(key);
        TCPTuning tuning = SlowLinkTuning.tuning(route.via().link());
        if (tuning == null) {
            return null;
        }
        if (connections.size() == MOST_CONNECTIONS) {
            forget(connections.keySet().iterator().next());
        }
        int mtu = route.via().link().xControl(Controls.MTU).orElse(Integer.MAX_VALUE);
        TrackedConnection connection = new TrackedConnection(context, counters, tuning, mtu, network);
        connections.put(key, connection);
        return connection;
    }

    private void forget(Key key) {
        TrackedConnection connection = connections.remove(key);
        if (connection != null) {
            connection.forget();
        }
    }

    /** An ICMP error that quotes a segment proves its loss. After "fragmentation needed" the host repeats at once. */
    private void noteError(Message packet) {
        int icmp = TCPSegment.afterIPHeader(packet, 0);
        int quoted = icmp + ICMP_HEADER;
        if (quoted + IP_HEADER > packet.length()
                || (packet.getU8(icmp) != DESTINATION_UNREACHABLE && packet.getU8(icmp) != TIME_EXCEEDED)
                || packet.getU8(quoted + IP_PROTOCOL) != TCPSegment.TCP) {
            return;
        }
        int tcp = TCPSegment.afterIPHeader(packet, quoted);
        if (tcp + Integer.BYTES <= packet.length()) {
            TrackedConnection connection =
                    connections.get(new Key(packet.getInt(quoted + IP_DESTINATION), packet.getInt(tcp)));
            if (connection != null) {
                connection.suspectLoss();
            }
        }
    }
}
