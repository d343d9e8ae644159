package io.pixstack.dsr.internal.maintenance;

import io.pixstack.api.Counter;
import io.pixstack.api.Timer;
import io.pixstack.api.address.Address;
import io.pixstack.dsr.internal.LocalNode;
import io.pixstack.dsr.internal.wire.Packet;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The time after a neighbour's confirmation in which packets are sent unconfirmed (RFC 4728, section 8.3). Copies are
 * kept until the next confirmation, because the link may have broken since the last one.
 */
final class Holdoff<A extends Address> {
    /** The neighbour is asked for a new confirmation in the last quarter of the hold-off. */
    static final int RENEWAL_DIVISOR = 4;

    /**
     * If a hold-off carries more packets than this, no copies are kept. Copying them all costs too much, and the first
     * ones are the likeliest to have arrived.
     */
    private static final int MAX_KEPT = 128;

    private final LocalNode<A> node;
    private final Counter unconfirmed;
    private final Timer probeTimer;
    private final List<Packet<A>> kept = new ArrayList<>();
    private @Nullable Long confirmedAt;
    private long length;
    private int allowed;
    private int sent;

    /** Runs {@code probe} if packets were sent unconfirmed and no later packet has been confirmed. */
    Holdoff(LocalNode<A> node, Runnable probe) {
        this.probeTimer = node.context().timer(probe);
        this.node = node;
        this.unconfirmed = node.context().counter("sent-unconfirmed");
    }

    /** Starts afresh, because a packet that was handed over at {@code sentAt} has been confirmed. */
    void start(Duration holdoff, int packets, long sentAt) {
        confirmedAt = node.context().nanoTime();
        length = holdoff.toNanos();
        allowed = packets;
        sent = 0;
        if (!kept.isEmpty()) {
            kept.removeIf(packet -> packet.bufferedAt - sentAt <= 0);
            if (kept.isEmpty()) {
                probeTimer.cancel();
            } else {
                probeTimer.start(Duration.ofNanos(length + length / 2));
            }
        }
    }

    boolean keepsAny() {
        return !kept.isEmpty();
    }

    boolean isRunning() {
        return confirmedAt != null && sent < allowed && node.context().nanoTime() - confirmedAt < length;
    }

    /** Returns whether it is time to ask again, so that a steady stream need not stop and wait for the answer. */
    boolean isEnding() {
        return confirmedAt == null || node.context().nanoTime() - confirmedAt >= length - length / RENEWAL_DIVISOR;
    }

    /** Sends a packet once, and counts it as unconfirmed, because no drop is counted if the link loses it. */
    void send(Packet<A> packet) {
        if (sent == MAX_KEPT || kept.size() == 2 * MAX_KEPT) {
            probeTimer.cancel();
            kept.clear();
        } else if (packet.hasPayload()) {
            sent++;
            packet.bufferedAt = node.context().nanoTime();
            kept.add(packet.keep(packet.bufferedAt));
            if (!probeTimer.isRunning()) {
                probeTimer.start(Duration.ofNanos(length + length / 2));
            }
        }
        unconfirmed.increment();
        packet.ackRequest = Packet.NO_ACK_REQUEST;
        node.output().transmit(packet, null);
    }

    /** Ends the hold-off, and returns the recent packets that may not have arrived. */
    List<Packet<A>> end() {
        long oldest = node.context().nanoTime() - node.settings().sendBufferNanos();
        List<Packet<A>> doubtful = new ArrayList<>(kept);
        doubtful.removeIf(packet -> packet.bufferedAt - oldest < 0);
        probeTimer.cancel();
        kept.clear();
        confirmedAt = null;
        sent = 0;
        return doubtful;
    }
}
