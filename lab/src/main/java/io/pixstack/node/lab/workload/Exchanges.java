package io.pixstack.node.lab.workload;

import io.pixstack.api.config.BadInputException;
import java.time.Duration;

/**
 * Requests over one connection, each answered before the next is sent. The first one's time includes connecting.
 *
 * @param request bytes in each request
 * @param response bytes in each response
 * @param pause the time from a whole response to the next request
 * @param count how many there are, or {@link Long#MAX_VALUE} to go on until the flow's stop
 */
public record Exchanges(int request, int response, Duration pause, long count) implements StreamWorkload {
    public Exchanges {
        if (request < 1 || response < 1) {
            throw new BadInputException("a request and a response each need at least one byte");
        }
        if (pause.isNegative()) {
            throw new BadInputException("'pause' cannot be negative");
        }
        if (count < 1) {
            throw new BadInputException("'count' must be at least 1");
        }
    }

    @Override
    public void start(StreamFlow flow) {
        new Dialogue(flow).begin();
    }

    @Override
    public boolean isFinite() {
        return count != Long.MAX_VALUE;
    }

    @Override
    public Duration usualGap() {
        return pause;
    }

    private final class Dialogue {
        private final StreamFlow flow;
        private final Connection connection;
        private long asked;
        private Duration askedAt = Duration.ZERO;

        Dialogue(StreamFlow flow) {
            this.flow = flow;
            connection = flow.connect();
        }

        void begin() {
            connection.destination().onArrival(arrived -> {
                if (arrived == asked * request) {
                    connection.destination().send(response);
                }
            });
            connection.source().onArrival(arrived -> {
                if (arrived == asked * response) {
                    answered();
                }
            });
            ask();
        }

        private void ask() {
            asked++;
            askedAt = flow.now();
            connection.source().send(request);
        }

        private void answered() {
            flow.exchanged(flow.now().minus(askedAt));
            if (asked == count) {
                flow.complete();
            } else if (pause.isZero()) {
                ask();
            } else {
                flow.schedule(pause, this::ask);
            }
        }
    }
}
