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
final class AckSender {
    /** A slow link holds even full packets, since routers that heard the same floods fill theirs at once. */
    private static final int MAX_PACKETS_HELD = 64;

    private final OSPFInterface link;

    /** Only the newest instance of each LSA is worth acknowledging. */
    private final Map<LSAKey, LSAHeader> delayed = new LinkedHashMap<>();

    private final Timer timer;
    private long dueAt;

    /** The random share of the longest delay that this packet waits, which keeps the routers spread out. */
    private double turn = 1;

    AckSender(OSPFInterface link) {
        this.link = link;
        timer = link.context.timer(this::sendDelayed);
    }

    void soon(LSAHeader header) {
        if (delayed.isEmpty() && link.channel.slow) {
            turn = 0.25 + 0.75 * link.context.random().nextDouble();
        }
        delayed.put(header.key(), header);
        if (delayed.size() >= perPacket() * (link.channel.slow ? MAX_PACKETS_HELD : 1)) {
            sendDelayed();
        } else {
            sendWithin(Durations.times(link.channel.ackDelay(header.key()), turn));
        }
    }

    /**
     * Acknowledges a neighbour's retransmission promptly. On a slow link that is by multicast, for other routers that
     * missed the acknowledgement too.
     */
    void now(OSPFNeighbor to, List<LSAHeader> headers) {
        if (!link.channel.slow) {
            for (int at = 0; at < headers.size(); at += perPacket()) {
                link.output.transmit(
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
        link.output.transmit(link.output.floodAddress(), new OSPFPacket.Ack(headers));
        if (!delayed.isEmpty()) {
            sendWithin(link.channel.jitter(1));
        }
    }

    private int perPacket() {
        return Math.max(1, link.output.room / LSAHeader.LENGTH);
    }
}
