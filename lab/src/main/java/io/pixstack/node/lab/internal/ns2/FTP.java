package io.pixstack.node.lab.internal.ns2;

import io.pixstack.api.stream.StreamControls;
import io.pixstack.node.lab.workload.Connection;
import io.pixstack.node.lab.workload.StreamFlow;
import io.pixstack.node.lab.workload.StreamWorkload;
import java.time.Duration;
import java.util.List;

/**
 * What ns-2's FTP sends over one connection.
 *
 * @param segment the most bytes of data in a packet
 * @param window the most packets that are unacknowledged
 * @param delayedAcks false if the sink acknowledges every packet
 */
public record FTP(List<Batch> batches, int segment, int window, boolean delayedAcks) implements StreamWorkload {
    static final String OVER = "tcp";

    /**
     * More to send, from a time after the flow's start.
     *
     * @param bytes which may be {@link Connection#ENDLESS}
     */
    public record Batch(Duration after, long bytes) {}

    public FTP {
        batches = List.copyOf(batches);
    }

    @Override
    public void start(StreamFlow flow) {
        Connection connection = flow.connect();
        Connection.End source = connection.source();
        source.set(StreamControls.LIMIT_SEGMENT.with(segment));
        source.set(StreamControls.LIMIT_WINDOW.with((int) Math.min(Integer.MAX_VALUE, (long) segment * window)));
        connection.destination().set(StreamControls.SET_DELAYED_ACKS.with(delayedAcks));
        long total = total();
        connection.destination().onArrival(arrived -> {
            if (arrived == total) {
                flow.complete();
            }
        });
        batches.forEach(batch -> flow.schedule(batch.after(), () -> source.send(batch.bytes())));
    }

    @Override
    public boolean isFinite() {
        return total() != Connection.ENDLESS;
    }

    private long total() {
        return batches.stream()
                .mapToLong(Batch::bytes)
                .reduce(0, (sum, bytes) -> sum + Math.min(bytes, Connection.ENDLESS - sum));
    }
}
