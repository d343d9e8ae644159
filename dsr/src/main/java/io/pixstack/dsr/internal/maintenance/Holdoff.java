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
 * The time after a neighbour's confirmation in which packets go without one (RFC 4728, section 8.3). They are kept until
 * the next confirmation, because the link may have broken since the last.
 */
final class Holdoff<A extends Address> {
    /** The neighbour is asked again in the last of this many parts of the hold-off. */
    static final int ENDING = 4;

    /** On a faster link none is kept: copying all costs too much, and the first are the likeliest to have arrived. */
    private static final int MOST_KEPT = 128;

    private final LocalNode<A> node;
    private final Counter unconfirmed;
    private final Timer tail;
    private final List<Packet<A>> kept = new ArrayList<>();
    private @Nullable Long confirmedAt;
    private long length;
    private int allowed;
    private int sent;

    /** Makes one that runs {@code test} if packets have gone unconfirmed and no other has followed to ask for them. */
    Holdoff(LocalNode<A> node, Runnable test) {
        this.tail = node.context().timer(test);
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
                tail.cancel();
            } else {
                tail.start(Duration.ofNanos(length + length / 2));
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
        return confirmedAt == null || node.context().nanoTime() - confirmedAt >= length - length / ENDING;
    }

    /** Sends a packet once. It is counted here, because no drop is counted if the link loses it. */
    void send(Packet<A> packet) {
        if (sent == MOST_KEPT || kept.size() == 2 * MOST_KEPT) {
            tail.cancel();
            kept.clear();
        } else if (packet.hasPayload()) {
            sent++;
            packet.bufferedAt = node.context().nanoTime();
            kept.add(packet.keep(packet.bufferedAt));
            if (!tail.isRunning()) {
                tail.start(Duration.ofNanos(length + length / 2));
            }
        }
        unconfirmed.increment();
        packet.ackRequest = Packet.NO_ACK_REQUEST;
        node.output().transmit(packet, null);
    }

    /** Ends it, and returns the recent packets that may not have arrived. */
    List<Packet<A>> end() {
        long oldest = node.context().nanoTime() - node.settings().sendBufferNanos();
        List<Packet<A>> doubtful = new ArrayList<>(kept);
        doubtful.removeIf(packet -> packet.bufferedAt - oldest < 0);
        tail.cancel();
        kept.clear();
        confirmedAt = null;
        sent = 0;
        return doubtful;
    }
}
