package io.pixstack.node.lab.internal.traffic;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.address.Address;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.stream.StreamProtocol;
import io.pixstack.node.lab.internal.network.LabNode;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Joins the ends of the flows' connections. A node has one listener for all its flows, since a protocol may have no ports,
 * and so a stream that it accepts is known by the endpoint that it comes from.
 */
final class Switchboard {
    private static final int PORT = 40_000;
    private static final int READ_SIZE = 1 << 14;

    private static final StreamHandler IGNORE = new StreamHandler() {
        @Override
        public void readable(ByteStream stream) {}

        @Override
        public void failed(ByteStream stream, StreamException failure) {}
    };

    /** What the flows have on one node. */
    private static final class Lines {
        final Set<String> listening = new LinkedHashSet<>();
        final Set<StreamEnd> ends = new LinkedHashSet<>();

        /** The connections to it that it has yet to accept. */
        final Set<StreamPair> calls = new LinkedHashSet<>();
    }

    /** Every end reads into this, one at a time. */
    final ByteBuffer scratch = ByteBuffer.allocate(READ_SIZE);

    private final Map<LabNode, Lines> lines = new HashMap<>();
    private boolean closed;

    /** Makes a node accept the flows' connections, now and after every restart. */
    void listen(LabNode node, String over) {
        if (linesOf(node).listening.add(over)) {
            Runnable listen = () -> listen(node, requireNonNull(node.streams().get(over)));
            listen.run();
            node.whenRestarted(listen);
        }
    }

    <A extends Address> void connect(StreamPair pair, StreamProtocol<A> protocol, Address to) {
        linesOf(pair.flow.destination).calls.add(pair);
        pair.source().attach(protocol.connect(protocol.endpoint(to, PORT), pair.source()));
    }

    void forgetCall(StreamPair pair) {
        linesOf(pair.flow.destination).calls.remove(pair);
    }

    void add(StreamEnd end) {
        linesOf(end.node).ends.add(end);
    }

    void remove(StreamEnd end) {
        linesOf(end.node).ends.remove(end);
    }

    /** Says that the lab is closing, so that the nodes' stopping is no flow's failure. */
    void close() {
        closed = true;
    }

    boolean isClosed() {
        return closed;
    }

    private <A extends Address> void listen(LabNode node, StreamProtocol<A> protocol) {
        protocol.listen(protocol.localEndpoint(PORT), stream -> accept(node, protocol.name(), stream));
    }

    private StreamHandler accept(LabNode node, String over, ByteStream stream) {
        for (StreamPair call : linesOf(node).calls) {
            if (call.flow.spec.over().equals(over) && call.source().isAt(stream.remote())) {
                forgetCall(call);
                call.destination().attach(stream);
                return call.destination();
            }
        }
        stream.reset();
        return IGNORE;
    }

    private Lines linesOf(LabNode node) {
        return lines.computeIfAbsent(node, unused -> {
            Lines made = new Lines();
            node.whenStopping(() -> List.copyOf(made.ends).forEach(end -> end.lose(node.name() + " was stopped")));
            return made;
        });
    }
}
