package io.pixstack.arq.internal;

import io.pixstack.api.Priority;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/**
 * The packets that wait for one neighbour, by priority and then with equal bytes for each flow (self-clocked fair
 * queueing). The last in line is therefore the newest packet of the longest flow.
 */
final class FairQueue {
    private static final Comparator<QueuedPacket> ORDER = Comparator.<QueuedPacket, Priority>comparing(
                    queued -> queued.message().priority())
            .thenComparingLong(queued -> queued.finishTag);

    private final List<QueuedPacket> packets = new ArrayList<>();
    private long virtualTime;
    private int bytes;

    void add(QueuedPacket queued) {
        long start = virtualTime;
        for (QueuedPacket earlier : packets) {
            if (earlier.flow == queued.flow) {
                start = Math.max(start, earlier.finishTag);
            }
        }
        queued.finishTag = start + queued.size();
        putBack(queued);
    }

    /** Returns a packet to the place that it had. */
    void putBack(QueuedPacket queued) {
        int at = packets.size();
        while (at > 0 && ORDER.compare(packets.get(at - 1), queued) > 0) {
            at--;
        }
        packets.add(at, queued);
        bytes += queued.size();
    }

    /** Removes packets that are about to be sent. */
    void take(List<QueuedPacket> taken) {
        for (QueuedPacket queued : taken) {
            packets.remove(queued);
            bytes -= queued.size();
            virtualTime = Math.max(virtualTime, queued.finishTag);
        }
    }

    QueuedPacket removeLast() {
        QueuedPacket last = packets.remove(packets.size() - 1);
        bytes -= last.size();
        return last;
    }

    List<QueuedPacket> remove(Predicate<QueuedPacket> test) {
        List<QueuedPacket> removed = new ArrayList<>();
        packets.removeIf(queued -> test.test(queued) && removed.add(queued));
        removed.forEach(queued -> bytes -= queued.size());
        return removed;
    }

    List<QueuedPacket> inOrder() {
        return Collections.unmodifiableList(packets);
    }

    boolean isEmpty() {
        return packets.isEmpty();
    }

    int bytes() {
        return bytes;
    }
}
