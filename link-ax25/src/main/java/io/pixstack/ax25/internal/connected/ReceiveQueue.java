package io.pixstack.ax25.internal.connected;

import io.pixstack.api.Message;
import io.pixstack.ax25.connected.AX25Link.Packet;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/** What has arrived in order, and waits for the program. */
final class ReceiveQueue {
    /** From here on the peer is asked to stop. */
    private static final int BUSY = 16 << 10;

    /** The rest is room for what the peer had already sent. */
    private static final int FULL = 64 << 10;

    /** What a packet costs in memory beyond its bytes. */
    private static final int OVERHEAD = 192;

    private final Deque<Packet> packets = new ArrayDeque<>();
    private int cost;
    private boolean busy;
    private boolean relieved;

    void add(Packet packet) {
        packets.add(packet);
        account(packet.data().length() + OVERHEAD);
    }

    boolean isEmpty() {
        return packets.isEmpty();
    }

    boolean isBusy() {
        return busy;
    }

    /** Returns whether it has stopped being busy since the last call. */
    boolean takeRelief() {
        boolean was = relieved;
        relieved = false;
        return was;
    }

    boolean isFull() {
        return cost >= FULL;
    }

    Optional<Packet> take() {
        Optional<Packet> first = Optional.ofNullable(packets.poll());
        first.ifPresent(packet -> account(-packet.data().length() - OVERHEAD));
        return first;
    }

    int read(ByteBuffer into) {
        int moved = 0;
        while (into.hasRemaining() && !packets.isEmpty()) {
            Message data = packets.element().data();
            int length = Math.min(into.remaining(), data.length());
            into.put(data.getBytes(0, length));
            moved += length;
            account(-length);
            if (data.pop(length).length() == 0) {
                take();
            }
        }
        return moved;
    }

    private void account(int change) {
        cost += change;
        boolean wasBusy = busy;
        busy = cost >= (busy ? BUSY / 2 : BUSY);
        relieved |= wasBusy && !busy;
    }
}
