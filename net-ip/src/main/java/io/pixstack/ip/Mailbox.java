package io.pixstack.ip;

import io.pixstack.api.Signal;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/** A queue between two threads, bounded by the bytes that it holds. */
final class Mailbox {
    static final int MAX_BYTES = 1024 * 1024;
    private static final int BYTES_OF_BOOKKEEPING = 256;

    private final Deque<UDPSocket.Datagram> queue = new ArrayDeque<>();
    private final Signal changed;
    private int bytes;
    private boolean closed;

    Mailbox(Signal changed) {
        this.changed = changed;
    }

    /** Adds a datagram, and returns false if the mailbox is full or closed. */
    synchronized boolean offer(UDPSocket.Datagram datagram) {
        if (closed || bytes + cost(datagram) > MAX_BYTES) {
            return false;
        }
        queue.add(datagram);
        bytes += cost(datagram);
        changed.signalAll();
        return true;
    }

    /** Returns the oldest datagram, waiting for one unless the mailbox is closed. */
    Optional<UDPSocket.Datagram> take(Duration timeout) throws InterruptedException {
        Deque<UDPSocket.Datagram> taken = new ArrayDeque<>(1);
        if (!takeInto(taken) && timeout.compareTo(Duration.ZERO) > 0) {
            changed.await(() -> takeInto(taken) || isClosed(), timeout);
        }
        // A datagram may have come just before the mailbox closed.
        return takeInto(taken) ? Optional.of(taken.element()) : Optional.empty();
    }

    synchronized List<UDPSocket.Datagram> takeAll() {
        List<UDPSocket.Datagram> all = List.copyOf(queue);
        queue.clear();
        bytes = 0;
        return all;
    }

    synchronized boolean isClosed() {
        return closed;
    }

    /** Refuses further datagrams. Those that it holds can still be taken. */
    synchronized void close() {
        closed = true;
        changed.signalAll();
    }

    /** Tests and takes in one step, so that a second receiver cannot get the datagram that woke the first. */
    private synchronized boolean takeInto(Deque<UDPSocket.Datagram> taken) {
        if (taken.isEmpty() && !queue.isEmpty()) {
            taken.add(queue.remove());
            bytes -= cost(taken.element());
        }
        return !taken.isEmpty();
    }

    private static int cost(UDPSocket.Datagram datagram) {
        return datagram.length() + BYTES_OF_BOOKKEEPING;
    }
}
