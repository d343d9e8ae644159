package io.pixstack.tcp.internal;

import io.pixstack.api.Context;
import io.pixstack.api.Participants;
import io.pixstack.api.Session;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.Options;
import io.pixstack.ip.IPProtocol;
import io.pixstack.tcp.TCPProtocol;
import io.pixstack.tcp.internal.buffer.BufferPool;
import io.pixstack.tcp.internal.wire.Segment;
import java.time.Duration;
import java.util.Optional;

/** What all of one node's connections share. */
public final class TCPNode {
    final Context context;
    final IPProtocol ip;
    final TCPCounters counters;
    final BufferPool pool;
    final Secrets secrets;
    final Connections connections;
    final AnswerBudget answers;
    final Duration timeout;
    final Duration keepAlive;
    final Optional<Duration> minRTO;

    private boolean closed;

    public TCPNode(Context context, IPProtocol ip, Options options) {
        this.context = context;
        this.ip = ip;
        counters = new TCPCounters(context);
        pool = new BufferPool(options.get(TCPProtocol.SHARED_BUFFER));
        secrets = new Secrets(context);
        connections = new Connections(options.get(TCPProtocol.MAX_CONNECTIONS));
        answers = new AnswerBudget(context);
        timeout = options.get(TCPProtocol.TIMEOUT);
        keepAlive = options.get(TCPProtocol.KEEP_ALIVE);
        minRTO = options.find(TCPProtocol.MIN_RTO);
    }

    public void close() {
        closed = true;
        connections.stopAll();
    }

    boolean isClosed() {
        return closed;
    }

    Session open(IPv4Address local, IPv4Address remote) {
        return ip.xOpen(new Participants<>(local, remote, Segment.PROTOCOL));
    }
}
