package io.pixstack.node.lab.internal.traffic;

import io.pixstack.node.lab.workload.Connection;

/** Both ends of one connection of a flow. */
final class StreamPair implements Connection {
    final StreamRun flow;
    private final StreamEnd source;
    private final StreamEnd destination;

    StreamPair(StreamRun flow) {
        this.flow = flow;
        Payload out = new Payload(flow.random().nextLong());
        Payload back = new Payload(flow.random().nextLong());
        source = new StreamEnd(flow, flow.source, out, back, this::endEnded);
        destination = new StreamEnd(flow, flow.destination, back, out, this::endEnded);
    }

    @Override
    public StreamEnd source() {
        return source;
    }

    @Override
    public StreamEnd destination() {
        return destination;
    }

    @Override
    public void close() {
        source.finish();
    }

    /** Abandons both ends, since the reset from one might never reach the other. */
    void reset() {
        source.reset();
        destination.reset();
    }

    long retransmissions() {
        return source.retransmissions() + destination.retransmissions();
    }

    private void endEnded() {
        flow.switchboard.forgetCall(this);
        if (!source.isOpen() && !destination.isOpen()) {
            flow.ended(this);
        }
    }
}
