package io.pixstack.ethernet.internal;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import io.pixstack.driver.LibC;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** An array of {@code struct mmsghdr}, each with one {@code struct iovec}, and the native memory that they point into. */
final class MessageVector {
    /** The longest IPv4 datagram, with the headers in front of it. */
    static final int LONGEST = VirtioHeader.LENGTH + EthernetHeader.LENGTH + 65_535;

    private static final int IOV = 2 * LibC.WORD;
    private static final int IOV_COUNT = 3 * LibC.WORD;
    private static final int FLAGS = 6 * LibC.WORD;
    private static final int RECEIVED = 7 * LibC.WORD;
    private static final int HEADER_SIZE = 8 * LibC.WORD;
    private static final int IOVEC_SIZE = 2 * LibC.WORD;
    private static final int IOVECS = Lane.BATCH * HEADER_SIZE;
    private static final int DATA = IOVECS + Lane.BATCH * IOVEC_SIZE;
    private static final int MSG_TRUNC = 0x20;

    /** It is freed when this object is collected. Pages that no frame has reached take no memory. */
    private final Memory memory;

    private final ByteBuffer headers;
    private final ByteBuffer data;
    private final Pointer[] starts = new Pointer[Lane.BATCH];

    MessageVector(int dataBytes) {
        memory = new Memory((long) DATA + dataBytes);
        memory.clear(DATA);
        headers = memory.getByteBuffer(0, DATA).order(ByteOrder.nativeOrder());
        data = memory.getByteBuffer(DATA, dataBytes).order(ByteOrder.nativeOrder());
        for (int i = 0; i < Lane.BATCH; i++) {
            starts[i] = memory.share((long) i * HEADER_SIZE);
            LibC.putWord(headers, i * HEADER_SIZE + IOV, Pointer.nativeValue(memory) + IOVECS + (long) i * IOVEC_SIZE);
            LibC.putWord(headers, i * HEADER_SIZE + IOV_COUNT, 1);
        }
    }

    ByteBuffer data() {
        return data;
    }

    /** Returns the array from one element on. */
    Pointer from(int index) {
        return starts[index];
    }

    /** Points an element at some of the {@link #data}. */
    void point(int index, int offset, int length) {
        LibC.putWord(headers, IOVECS + index * IOVEC_SIZE, Pointer.nativeValue(memory) + DATA + offset);
        LibC.putWord(headers, IOVECS + index * IOVEC_SIZE + LibC.WORD, length);
    }

    int received(int index) {
        return headers.getInt(index * HEADER_SIZE + RECEIVED);
    }

    boolean isTruncated(int index) {
        return (headers.getInt(index * HEADER_SIZE + FLAGS) & MSG_TRUNC) != 0;
    }
}
