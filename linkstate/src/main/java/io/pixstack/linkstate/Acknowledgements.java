package io.pixstack.linkstate;

import io.pixstack.api.Timer;
import io.pixstack.api.util.Durations;
import io.pixstack.linkstate.internal.LSAHeader;
import io.pixstack.linkstate.internal.LSAKey;
import io.pixstack.linkstate.internal.OSPFPacket;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Sends the acknowledgements of one interface (section 13.5). */
final class Acknowledgements {
    /** On a slow link even full packets wait, since all that heard the same floods fill theirs at the same moment. */
    private static final int MOST_PACKETS_HELD = 64;

    private final OSPFInterface link;

    /** Only the newest instance of each is worth acknowledging. */
    private final Map<LSAKey, LSAHeader> delayed = new LinkedHashMap<>();

    private final Timer timer;
    private long dueAt;

    /** The part of the longest delay that this router takes, drawn once for each packet so that all stay spread out. */
    private double turn = 1;

    Acknowledgements(OSPFInterface link) {
        this.link = link;
        timer = link.context.timer(this::sendDelayed);
    }

    void soon(LSAHeader header) {
        if (delayed.isEmpty() && link.channel.slow) {
            turn = 0.25 + 0.75 * link.context.random().nextDouble();
        }
        delayed.put(header.key(), header);
        if (delayed.size() >= perPacket() * (link.channel.slow ? MOST_PACKETS_HELD : 1)) {
            sendDelayed();
        } else {
            sendWithin(Durations.times(link.channel.ackDelay(header.key()), turn));
        }
    }

    /** Answers a neighbour that is repeating itself. On a slow link, others that missed the answer hear it too. */
    void now(Neighbor to, List<LSAHeader> headers) {
        if (!link.channel.slow) {
            for (int at = 0; at < headers.size(); at += perPacket()) {
                link.outbox.transmit(
                        to, new OSPFPacket.Ack(headers.subList(at, Math.min(headers.size(), at + perPacket()))));
            }
        } else if (!headers.isEmpty()) {
            headers.forEach(this::soon);
            sendWithin(Durations.min(
                    link.channel.jitter(0.25), link.settings.retransmit().dividedBy(2)));
        }
    }

    void close() {
        timer.cancel();
    }

    private void sendWithin(Duration wait) {
        long time = link.context.nanoTime() + wait.toNanos();
        if (!timer.isRunning() || time - dueAt < 0) {
            dueAt = time;
            timer.start(wait);
        }
    }

    private void sendDelayed() {
        timer.cancel();
        List<LSAHeader> headers = delayed.values().stream().limit(perPacket()).toList();
        headers.forEach(header -> delayed.remove(header.key()));
        link.outbox.transmit(link.outbox.floodAddress(), new OSPFPacket.Ack(headers));
        if (!delayed.isEmpty()) {
            sendWithin(link.channel.jitter(1));
        }
    }

    private int perPacket() {
        return Math.max(1, link.outbox.room / LSAHeader.LENGTH);
    }
}
