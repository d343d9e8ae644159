package io.pixstack.ethernet.internal;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.pixstack.api.Message;
import io.pixstack.driver.LibC;
import java.nio.ByteOrder;

/** Collects frames, to send them with one system call. */
final class SendBatch {
    private static final int BYTES = 4 * MessageVector.LONGEST;

    private final DriverCounters counters;
    private final MessageVector vector = new MessageVector(BYTES);
    private final ByteBuf bytes = Unpooled.wrappedBuffer(
                    vector.data().duplicate().order(ByteOrder.BIG_ENDIAN))
            .clear();
    private int count;

    SendBatch(DriverCounters counters) {
        this.counters = counters;
    }

    /** Copies a frame in, after sending the earlier ones if there is no room. */
    void add(int socket, Message frame) {
        int length = VirtioHeader.LENGTH + frame.length();
        if (length > MessageVector.LONGEST) {
            counters.oversized.drop(frame);
            return;
        }
        if (count == Lane.BATCH || length > bytes.writableBytes()) {
            flush(socket);
        }
        int start = bytes.writerIndex();
        VirtioHeader.write(vector.data(), start, frame);
        frame.writeTo(bytes.writerIndex(start + VirtioHeader.LENGTH));
        vector.point(count++, start, length);
    }

    /** Sends without waiting. A frame that the kernel refuses is counted, and does not hold up the rest. */
    void flush(int socket) {
        int done = 0;
        while (done < count) {
            int sent = LibC.sendmmsg(socket, vector.from(done), count - done, 0);
            if (sent > 0) {
                done += sent;
                continue;
            }
            int error = LibC.errno();
            if (error == LibC.EAGAIN) {
                DriverCounters.count(counters.sendQueueFull, count - done);
                break;
            }
            if (error != LibC.EINTR) {
                (error == LibC.ENOBUFS ? counters.sendQueueFull : counters.sendError).count();
                done++;
            }
        }
        count = 0;
        bytes.clear();
    }
}
