package io.pixstack.node.lab.internal.traffic;

import io.pixstack.api.stream.ByteStream;
import java.nio.ByteBuffer;
import java.util.SplittableRandom;

/** The bytes of one direction of a connection. The sender and the receiver each make them from one seed, so none is kept. */
final class Payload {
    private static final int CHUNK = 1 << 14;

    /** Gives the same bytes however many are taken at a time. */
    private static final class Bytes {
        private final SplittableRandom random;
        private long word;
        long taken;

        Bytes(long seed) {
            random = new SplittableRandom(seed);
        }

        byte next() {
            word = taken++ % Long.BYTES == 0 ? random.nextLong() : word >>> Byte.SIZE;
            return (byte) word;
        }
    }

    private final Bytes written;
    private final Bytes expected;
    private ByteBuffer unwritten = ByteBuffer.allocate(0);
    private long length;
    private long checked;

    Payload(long seed) {
        written = new Bytes(seed);
        expected = new Bytes(seed);
    }

    void extend(long bytes) {
        length += Math.min(bytes, Long.MAX_VALUE - length);
    }

    /** Writes what the stream has room for, and returns whether that was all. */
    boolean writeTo(ByteStream stream) {
        while (unwritten.hasRemaining() || refill()) {
            stream.write(unwritten);
            if (unwritten.hasRemaining()) {
                return false;
            }
        }
        return true;
    }

    /** Frees the sender's buffer, once it will write no more. */
    void release() {
        unwritten = ByteBuffer.allocate(0);
    }

    /** Returns whether these are the bytes that come next. */
    boolean check(ByteBuffer arrived) {
        while (arrived.hasRemaining()) {
            if (checked == written.taken || arrived.get() != expected.next()) {
                return false;
            }
            checked++;
        }
        return true;
    }

    /** Returns how many have arrived intact. */
    long checked() {
        return checked;
    }

    boolean isAllChecked() {
        return checked == length;
    }

    private boolean refill() {
        int count = (int) Math.min(CHUNK, length - written.taken);
        if (count > unwritten.capacity()) {
            unwritten = ByteBuffer.allocate(count);
        }
        unwritten.clear().limit(count);
        for (int i = 0; i < count; i++) {
            unwritten.put(i, written.next());
        }
        return count > 0;
    }
}
