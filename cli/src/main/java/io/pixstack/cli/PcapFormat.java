package io.pixstack.cli;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.Optional;

/** The classic capture format, in either byte order, with microseconds or nanoseconds. */
final class PcapFormat {
    private static final int MICROSECONDS = 0xa1b2c3d4;
    private static final int NANOSECONDS = 0xa1b23c4d;
    private static final int HEADER_AFTER_MAGIC = 20;
    private static final int LINK_TYPE = 16;
    private static final int RECORD_HEADER = 16;

    private PcapFormat() {}

    static boolean isMagic(int magic) {
        return magic == MICROSECONDS || magic == NANOSECONDS;
    }

    /** Reads what follows the magic number. */
    static void read(Capture capture, int magic, ByteOrder order) throws IOException {
        // The field's upper half describes frame check sequences.
        int linkType = capture.take(HEADER_AFTER_MAGIC, order).getInt(LINK_TYPE) & 0xffff;
        for (Optional<ByteBuffer> next = capture.takeOrEnd(RECORD_HEADER, order);
                next.isPresent();
                next = capture.takeOrEnd(RECORD_HEADER, order)) {
            ByteBuffer header = next.get();
            long seconds = Integer.toUnsignedLong(header.getInt());
            long fraction = Integer.toUnsignedLong(header.getInt());
            long captured = Integer.toUnsignedLong(header.getInt());
            long length = Integer.toUnsignedLong(header.getInt());
            if (captured > Capture.LARGEST_RECORD) {
                throw capture.damaged("a packet claims to have " + captured + " bytes");
            }
            Duration time = Duration.ofSeconds(seconds, magic == NANOSECONDS ? fraction : fraction * 1000);
            capture.found(new Capture.Packet(
                    time, "", "", linkType, capture.take((int) captured, order).array(), length));
        }
    }
}
