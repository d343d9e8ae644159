package io.pixstack.tcp.internal.buffer;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Bounds the memory of all a node's connections. Each buffer is sure of {@link #GUARANTEED} bytes, so that none is
 * starved, and borrows the rest from a common store.
 */
public final class BufferPool {
    public static final int GUARANTEED = 8 * 1024;
    static final int CHUNK = 2048;

    /** A buffer may borrow one part in this many of what the others have left. */
    private static final int SHARE = 8;
    /** A connection that has not shown its need yet gets far less, since many stay idle. */
    private static final int FIRST_SHARE = 1024;

    private static final int MOST_SPARE_CHUNKS = 1024;

    private final Deque<byte[]> spare = new ArrayDeque<>();
    private long free;

    public BufferPool(long shared) {
        free = shared;
    }

    /** One buffer's part of the pool. */
    public final class Loan {
        private int borrowed;

        private Loan() {}

        /** Returns how many bytes the buffer may have now, of those that it wants. */
        public int available(int wanted) {
            return (int) Math.min(wanted, GUARANTEED + (free + borrowed) / SHARE);
        }

        /** Records how many bytes the buffer holds, or has promised to take. */
        public void hold(int bytes) {
            free += borrowed;
            borrowed = Math.max(0, bytes - GUARANTEED);
            free -= borrowed;
        }
    }

    public Loan newLoan() {
        return new Loan();
    }

    /** Returns the room to offer a new connection. */
    public int firstOffer() {
        return (int) (GUARANTEED + free / FIRST_SHARE);
    }

    byte[] takeChunk() {
        byte[] chunk = spare.pollLast();
        return chunk == null ? new byte[CHUNK] : chunk;
    }

    void returnChunk(byte[] chunk) {
        if (spare.size() < MOST_SPARE_CHUNKS) {
            spare.add(chunk);
        }
    }
}
