package io.pixstack.api.socket;

import io.pixstack.api.stream.ByteStream;
import java.nio.ByteBuffer;

/** A queue of bytes in a ring that grows as needed, so that a quiet socket costs little. Its user bounds it. */
final class ByteRing {
    private static final int FIRST_CAPACITY = 512;

    private byte[] ring = new byte[0];
    private int head;
    private int size;

    int size() {
        return size;
    }

    void put(byte[] from, int offset, int length) {
        if (size + length > ring.length) {
            grow(size + length);
        }
        int tail = wrap(head + size);
        int first = Math.min(length, ring.length - tail);
        System.arraycopy(from, offset, ring, tail, first);
        System.arraycopy(from, offset + first, ring, 0, length - first);
        size += length;
    }

    /** Removes at most {@code most} bytes, and returns how many. */
    int take(byte[] into, int offset, int most) {
        int length = Math.min(most, size);
        int first = Math.min(length, ring.length - head);
        System.arraycopy(ring, head, into, offset, first);
        System.arraycopy(ring, 0, into, offset + first, length - first);
        remove(length);
        return length;
    }

    /** Reads from a stream until the ring holds {@code limit} bytes or no more wait. Returns whether it read the end. */
    boolean readFrom(ByteStream stream, int limit) {
        while (size < limit) {
            if (size == ring.length) {
                grow(size + 1);
            }
            int tail = wrap(head + size);
            int room = Math.min(limit - size, tail < head ? head - tail : ring.length - tail);
            int moved = stream.read(ByteBuffer.wrap(ring, tail, room));
            if (moved <= 0) {
                return moved == ByteStream.END;
            }
            size += moved;
        }
        return false;
    }

    /** Writes as much as a stream takes. */
    void writeTo(ByteStream stream) {
        boolean tookAll = true;
        while (size > 0 && tookAll) {
            int length = Math.min(size, ring.length - head);
            int taken = stream.write(ByteBuffer.wrap(ring, head, length));
            remove(taken);
            tookAll = taken == length;
        }
    }

    private void remove(int length) {
        size -= length;
        head = size == 0 ? 0 : wrap(head + length);
    }

    private int wrap(int index) {
        return index >= ring.length ? index - ring.length : index;
    }

    private void grow(int least) {
        byte[] larger = new byte[Math.max(FIRST_CAPACITY, Integer.highestOneBit(least - 1) << 1)];
        size = take(larger, 0, size);
        ring = larger;
    }
}
