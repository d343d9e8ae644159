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
    /** On a fast link, copying every packet would cost more than the few that a break loses. */
    private static final int MOST_KEPT = 128;

    private final LocalNode<A> node;
    private final Counter unconfirmed;
    private final Timer tail;
    private final List<Packet<A>> kept = new ArrayList<>();
    private @Nullable Long confirmedAt;
    private long length;

    /** Makes one that runs {@code test} if packets have gone unconfirmed and no other has followed to ask for them. */
    Holdoff(LocalNode<A> node, Runnable test) {
        this.tail = node.context().timer(test);
        this.node = node;
        this.unconfirmed = node.context().counter("sent-unconfirmed");
    }

    /** Starts afresh, because a packet that was handed over at {@code sentAt} has been confirmed. */
    void start(Duration holdoff, long sentAt) {
        confirmedAt = node.context().nanoTime();
        length = holdoff.toNanos();
        if (!kept.isEmpty()) {
            kept.removeIf(packet -> packet.bufferedAt - sentAt <= 0);
            if (kept.isEmpty()) {
                tail.cancel();
            } else {
                tail.start(Duration.ofNanos(length + length / 2));
            }
        }
    }

    boolean isRunning() {
        return confirmedAt != null && node.context().nanoTime() - confirmedAt < length;
    }

    /** Returns whether it is time to ask again, so that a steady stream need not stop and wait for the answer. */
    boolean isEnding() {
        return confirmedAt == null || node.context().nanoTime() - confirmedAt >= length - length / 4;
    }

    /** Sends a packet once. It is counted here, because no drop is counted if the link loses it. */
    void send(Packet<A> packet) {
        if (kept.size() < MOST_KEPT && packet.hasPayload()) {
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
        return doubtful;
    }
}
