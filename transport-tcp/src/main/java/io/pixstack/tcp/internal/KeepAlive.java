package io.pixstack.tcp.internal;

import io.pixstack.tcp.TCPProtocol;
import io.pixstack.tcp.internal.Alarms.Kind;

/** Finds out that the peer of an idle connection has gone (RFC 9293, 3.8.4). */
final class KeepAlive {
    private static final int PROBES = 8;

    private final Connection connection;
    private boolean enabled;
    private int probes;

    KeepAlive(Connection connection) {
        this.connection = connection;
    }

    boolean setEnabled(boolean wanted) {
        enabled = wanted;
        restart();
        return wanted;
    }

    void restart() {
        probes = 0;
        if (enabled && !connection.state().isOpening() && !connection.state().isOver()) {
            connection.alarms.set(
                    Kind.KEEP_ALIVE,
                    connection.node.options.get(TCPProtocol.KEEP_ALIVE).toNanos());
        } else {
            connection.alarms.cancel(Kind.KEEP_ALIVE);
        }
    }

    void ring() {
        if (!connection.sender.isIdle()) {
            restart();
        } else if (probes++ == PROBES) {
            connection.giveUp();
        } else {
            connection.output.sendProbe();
            connection.alarms.set(Kind.KEEP_ALIVE, connection.path.link().timeout() / PROBES);
        }
    }
}
