package io.pixstack.ethernet.internal;

import io.pixstack.api.Message;
import java.nio.ByteBuffer;

/** {@code struct virtio_net_hdr}, in which a packet socket tells, and is told, what is still to be done to a frame. */
final class VirtioHeader {
    static final int LENGTH = 10;

    private static final int FLAGS = 0;
    private static final int GSO_TYPE = 1;
    private static final int HEADER_LENGTH = 2;
    private static final int GSO_SIZE = 4;
    private static final int CHECKSUM_START = 6;
    private static final int CHECKSUM_OFFSET = 8;

    private static final int NEEDS_CHECKSUM = 1;
    private static final int GSO_NONE = 0;
    private static final int GSO_TCPV4 = 1;
    private static final int GSO_UDP_L4 = 5;
    private static final int GSO_ECN = 0x80;

    private VirtioHeader() {}

    /** Marks a frame as the header at {@code at} says. Returns false if the header does not fit the frame. */
    static boolean read(ByteBuffer memory, int at, Message frame) {
        if ((memory.get(at + FLAGS) & NEEDS_CHECKSUM) != 0) {
            int start = memory.getChar(at + CHECKSUM_START);
            int field = memory.getChar(at + CHECKSUM_OFFSET);
            if (start + field + 2 > frame.length()) {
                return false;
            }
            frame.markChecksumUnfinished(start, field);
        }
        if (memory.get(at + GSO_TYPE) != GSO_NONE) {
            frame.setSegmentSize(memory.getChar(at + GSO_SIZE));
        }
        return true;
    }

    static void write(ByteBuffer memory, int at, Message frame) {
        boolean unfinished = frame.isChecksumUnfinished();
        int type = frame.segmentSize() == 0 ? GSO_NONE : segmentation(frame);
        memory.put(at + FLAGS, (byte) (unfinished ? NEEDS_CHECKSUM : 0))
                .put(at + GSO_TYPE, (byte) type)
                .putShort(at + HEADER_LENGTH, (short) 0)
                .putShort(at + GSO_SIZE, (short) (type == GSO_NONE ? 0 : frame.segmentSize()))
                .putShort(at + CHECKSUM_START, (short) (unfinished ? frame.checksumStart() : 0))
                .putShort(at + CHECKSUM_OFFSET, (short) (unfinished ? frame.checksumFieldOffset() : 0));
    }

    private static int segmentation(Message frame) {
        return switch (Offloads.transport(frame)) {
            case Offloads.TCP -> Offloads.hasCWR(frame) ? GSO_TCPV4 | GSO_ECN : GSO_TCPV4;
            case Offloads.UDP -> GSO_UDP_L4;
            default -> GSO_NONE;
        };
    }
}
