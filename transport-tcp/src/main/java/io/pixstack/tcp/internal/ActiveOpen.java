package io.pixstack.tcp.internal;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException.Reason;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.tcp.TCPAddress;
import java.util.function.IntPredicate;

/** Starts the connections that this node asks for. */
public final class ActiveOpen {
    private final TCPNode node;
    private final Listeners listeners;

    public ActiveOpen(TCPNode node, Listeners listeners) {
        this.node = node;
        this.listeners = listeners;
    }

    public ByteStream connect(TCPAddress wanted, TCPAddress remote, StreamHandler handler) {
        node.requireOpen();
        IPv4Address source = node.open(wanted.host(), remote.host())
                .xControl(IPv4Address.TYPE.localAddress())
                .orElseThrow();
        IntPredicate isFree =
                port -> node.connections.find(new Endpoints(new TCPAddress(source, port), remote)) == null;
        int port =
                wanted.port() != 0 ? wanted.port() : listeners.freePort(isFree).orElse(0);
        Endpoints endpoints = new Endpoints(new TCPAddress(source, port), remote);
        Connection connection = new Connection(node, endpoints, node.secrets.initialSequence(endpoints));
        boolean full = node.connections.isFull();
        connection.stream.attach(handler);
        if (!listeners.isOwnOrAny(wanted.host())) {
            connection.fail(
                    Reason.UNREACHABLE,
                    "cannot connect to " + remote + " from " + wanted.host()
                            + ", which is not an address of this node");
        } else if (remote.port() == 0 || !node.ip.isUnicast(remote.host())) {
            connection.fail(Reason.UNREACHABLE, "cannot connect to " + remote + ", which is not a port of one host");
        } else if (full) {
            connection.fail(
                    Reason.TOO_MANY,
                    "cannot connect to " + remote
                            + ": this node has too many connections; raise tcp's 'max-connections'");
        } else if (port == 0 || !isFree.test(port)) {
            connection.fail(
                    Reason.TOO_MANY,
                    "cannot connect to " + remote + ": " + (port == 0 ? "every local port" : "port " + port)
                            + " is in use");
        } else {
            connection.connect();
        }
        return connection.stream;
    }
}
