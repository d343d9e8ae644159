package io.pixstack.tcp.internal.buffer;

import static io.pixstack.tcp.internal.buffer.BufferPool.CHUNK;

import io.pixstack.api.Message;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a stream's bytes, by their position in the stream. It may have gaps, and takes memory only for the chunks
 * that have been written and not yet discarded.
 */
public final class ByteWindow {
    /** Moves one run of bytes into or out of a chunk. */
    private interface Mover {
        void move(byte[] chunk, int at, int length, int movedBefore);
    }

    private final BufferPool pool;
    /** A ring, indexed by a chunk's number. */
    private byte[] @Nullable [] chunks = new byte[4][];

    private long start;
    private long end;

    public ByteWindow(BufferPool pool, long start) {
        this.pool = pool;
        this.start = start;
        this.end = start;
    }

    /** Returns the position of the first byte that is kept. */
    public long start() {
        return start;
    }

    /** Returns the position after the last byte that was written. */
    public long end() {
        return end;
    }

    public int length() {
        return (int) (end - start);
    }

    public void append(ByteBuffer from, int length) {
        visit(end, length, (chunk, at, run, before) -> from.get(chunk, at, run));
    }

    public void write(long position, Message from, int offset, int length) {
        visit(position, length, (chunk, at, run, before) -> from.getBytes(offset + before, chunk, at, run));
    }

    public Message copy(long position, int length) {
        Message copy = Message.allocate(length);
        visit(position, length, (chunk, at, run, before) -> copy.setBytes(before, chunk, at, run));
        return copy;
    }

    /** Moves the first bytes out. */
    public void take(ByteBuffer into, int length) {
        visit(start, length, (chunk, at, run, before) -> into.put(chunk, at, run));
        discardBefore(start + length);
    }

    public void discardBefore(long position) {
        // An empty window keeps no chunk, so that an idle connection costs little.
        long firstKept = position / CHUNK + (position == end ? 1 : 0);
        for (long number = start / CHUNK; number < firstKept; number++) {
            byte[] chunk = chunks[slot(number)];
            if (chunk != null) {
                chunks[slot(number)] = null;
                pool.returnChunk(chunk);
            }
        }
        start = position;
    }

    private void visit(long position, int length, Mover mover) {
        if (length > 0 && position + length > end) {
            extendTo(position + length);
        }
        for (int moved = 0; moved < length; ) {
            int slot = slot((position + moved) / CHUNK);
            int at = (int) ((position + moved) % CHUNK);
            int run = Math.min(length - moved, CHUNK - at);
            byte[] chunk = chunks[slot];
            if (chunk == null) {
                chunk = pool.takeChunk();
                chunks[slot] = chunk;
            }
            mover.move(chunk, at, run, moved);
            moved += run;
        }
    }

    private void extendTo(long position) {
        int needed = (int) (position / CHUNK - start / CHUNK) + 1;
        if (needed > chunks.length) {
            byte[] @Nullable [] larger = new byte[2 * Integer.highestOneBit(needed)][];
            for (long number = start / CHUNK; number <= end / CHUNK; number++) {
                larger[(int) (number & (larger.length - 1))] = chunks[slot(number)];
            }
            chunks = larger;
        }
        end = position;
    }

    private int slot(long number) {
        return (int) (number & (chunks.length - 1));
    }
}
