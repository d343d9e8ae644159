package io.pixstack.node.lab.workload;

import io.pixstack.api.config.BadInputException;

/**
 * One transfer over one connection, as fast as it will go.
 *
 * @param bytes how many are sent, or {@link Connection#ENDLESS} to send until the flow's stop
 */
public record Bulk(long bytes) implements StreamWorkload {
    public Bulk {
        if (bytes < 1) {
            throw new BadInputException("a transfer needs at least one byte");
        }
    }

    @Override
    public void start(StreamFlow flow) {
        Connection connection = flow.connect();
        connection.destination().onArrival(arrived -> {
            if (arrived == bytes) {
                flow.complete();
            }
        });
        connection.source().send(bytes);
        connection.close();
    }

    @Override
    public boolean isFinite() {
        return bytes != Connection.ENDLESS;
    }
}
