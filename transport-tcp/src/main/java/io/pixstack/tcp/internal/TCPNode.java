package io.pixstack.tcp.internal;

import io.pixstack.api.Context;
import io.pixstack.api.Participants;
import io.pixstack.api.Session;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.Options;
import io.pixstack.api.stream.StreamException;
import io.pixstack.ip.IPProtocol;
import io.pixstack.tcp.TCPProtocol;
import io.pixstack.tcp.internal.buffer.BufferPool;
import io.pixstack.tcp.internal.wire.Segment;
import java.util.Optional;

/** What all of one node's connections share. */
public final class TCPNode {
    final Context context;
    final IPProtocol ip;
    final TCPCounters counters;
    final BufferPool pool;
    final Secrets secrets;
    final Connections connections;
    final LinkWaiters linkWaiters;
    final AnswerBudget synAcks;
    final AnswerBudget resets;
    final Options options;

    private boolean closed;

    public TCPNode(Context context, IPProtocol ip, Options options) {
        this.context = context;
        this.ip = ip;
        counters = new TCPCounters(context);
        pool = new BufferPool(options.get(TCPProtocol.SHARED_BUFFER));
        secrets = new Secrets(context);
        connections = new Connections(options.get(TCPProtocol.MAX_CONNECTIONS));
        linkWaiters = new LinkWaiters(context);
        synAcks = new AnswerBudget(context, 0.2);
        resets = new AnswerBudget(context, 0.05);
        this.options = options;
    }

    /** Ends the connections of an address that the node has lost. A reset would go out in another station's name. */
    public void addressesChanged() {
        for (Connection connection : connections.all()) {
            IPv4Address own = connection.endpoints.local().host();
            if (!connection.state().isOver() && !isOwn(own)) {
                connection.fail(
                        StreamException.Reason.RESET,
                        "the connection to " + connection.endpoints.remote()
                                + " ended, because this node no longer has the address " + own);
            }
        }
    }

    public void close() {
        closed = true;
        connections.stopAll();
    }

    /** Once TCP is closed, no later event could tell a handler of a failure. */
    void requireOpen() {
        if (closed) {
            throw new IllegalStateException("this node's TCP is closed");
        }
    }

    boolean isOwn(IPv4Address address) {
        return open(address, address).xControl(IPv4Address.TYPE.localAddress()).equals(Optional.of(address));
    }

    Session open(IPv4Address local, IPv4Address remote) {
        return ip.xOpen(new Participants<>(local, remote, Segment.PROTOCOL));
    }
}
