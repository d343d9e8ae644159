package io.pixstack.node.lab.workload;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.util.Text;
import java.time.Duration;

/**
 * Datagrams of one size, at a steady rate.
 *
 * @param size bytes of payload
 * @param every the gap between them, which may be zero if there is only one
 * @param jitter the most by which each gap is longer or shorter than {@code every}
 * @param count the most that are sent
 */
public record Datagrams(int size, Duration every, Duration jitter, long count) implements DatagramWorkload {
    public Datagrams {
        if (size < 0) {
            throw new BadInputException("a datagram's size cannot be negative");
        }
        if (every.isNegative() || (every.isZero() && count > 1)) {
            throw new BadInputException("'every' must be longer than zero, such as 30s");
        }
        if (jitter.isNegative() || jitter.compareTo(every) > 0) {
            throw new BadInputException("'jitter' must be from zero to 'every', which is " + Text.duration(every));
        }
    }

    @Override
    public void start(DatagramFlow flow) {
        sendAfter(flow, flow.start(), count);
    }

    @Override
    public Duration usualGap() {
        return every;
    }

    @Override
    public Duration longestGap() {
        return every.plus(jitter);
    }

    private void sendAfter(DatagramFlow flow, Duration delay, long left) {
        if (left > 0 && flow.now().plus(delay).compareTo(flow.stop()) < 0) {
            flow.schedule(delay, () -> {
                boolean running = flow.source().isPresent();
                if (running) {
                    // Random bytes are escaped and bit-stuffed as often as real data is.
                    byte[] payload = new byte[size];
                    flow.random().nextBytes(payload);
                    flow.send(payload);
                }
                long most = jitter.toNanos();
                sendAfter(flow, every.plusNanos(flow.random().nextLong(-most, most + 1)), running ? left - 1 : left);
            });
        }
    }
}
