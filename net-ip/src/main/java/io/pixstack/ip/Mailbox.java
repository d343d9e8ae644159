package io.pixstack.ip;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** A queue between two threads, bounded by the bytes that it holds. */
final class Mailbox {
    static final int MAX_BYTES = 1024 * 1024;
    private static final int BYTES_OF_BOOKKEEPING = 256;

    private final Deque<UDPSocket.Datagram> queue = new ArrayDeque<>();
    private int bytes;
    private boolean closed;

    /** Adds a datagram, and returns false if the mailbox is full or closed. */
    synchronized boolean offer(UDPSocket.Datagram datagram) {
        if (closed || bytes + cost(datagram) > MAX_BYTES) {
            return false;
        }
        queue.add(datagram);
        bytes += cost(datagram);
        notifyAll();
        return true;
    }

    /** Returns the oldest datagram, waiting for one unless the mailbox is closed. */
    synchronized Optional<UDPSocket.Datagram> take(Duration timeout) throws InterruptedException {
        // The waiting thread is the application's, so its time is the machine's and not the stack's.
        long start = System.nanoTime();
        long limit = TimeUnit.NANOSECONDS.convert(timeout);
        for (long left = limit; queue.isEmpty() && !closed && left > 0; left = limit - (System.nanoTime() - start)) {
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
        Optional<UDPSocket.Datagram> oldest = Optional.ofNullable(queue.poll());
        bytes -= oldest.map(Mailbox::cost).orElse(0);
        return oldest;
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
        notifyAll();
    }

    private static int cost(UDPSocket.Datagram datagram) {
        return datagram.length() + BYTES_OF_BOOKKEEPING;
    }
}
