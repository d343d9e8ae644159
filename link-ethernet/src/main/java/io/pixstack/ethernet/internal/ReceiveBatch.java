package io.pixstack.ethernet.internal;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.pixstack.api.Message;
import io.pixstack.api.MessageLender;
import io.pixstack.api.device.Device;
import io.pixstack.driver.LibC;
import java.nio.ByteOrder;

/** Reads many frames with one system call, and lends each to the stack where the kernel put it. */
final class ReceiveBatch {
    private static final int HEADROOM = 128;

    /** An odd number of cache lines, so that the slots' headers do not compete for one place in the cache. */
    private static final int SLOT = (((HEADROOM + MessageVector.LONGEST) / 64 + 1) | 1) * 64;

    private final DriverSetup setup;
    private final MessageVector vector = new MessageVector(Lane.BATCH * SLOT);
    private final ByteBuf[] slots = new ByteBuf[Lane.BATCH];
    private final MessageLender lender = new MessageLender();

    ReceiveBatch(DriverSetup setup) {
        this.setup = setup;
        for (int i = 0; i < Lane.BATCH; i++) {
            slots[i] =
                    Unpooled.wrappedBuffer(vector.data().slice(i * SLOT, SLOT).order(ByteOrder.BIG_ENDIAN));
            vector.point(i, i * SLOT + HEADROOM, MessageVector.LONGEST);
        }
    }

    /** Passes up a batch of a socket's frames. Returns how many there were, or the negated error number. */
    int receive(int socket) {
        int count = LibC.recvmmsg(socket, vector.from(0), Lane.BATCH, 0, null);
        if (count < 0) {
            return -LibC.errno();
        }
        for (int i = 0; i < count; i++) {
            if (vector.isTruncated(i)) {
                setup.counters().oversized.count();
            } else {
                passUp(i);
            }
        }
        return count;
    }

    private void passUp(int index) {
        int length = Math.max(0, vector.received(index) - VirtioHeader.LENGTH);
        Message frame = lender.lend(slots[index], HEADROOM + VirtioHeader.LENGTH, length);
        try {
            if (VirtioHeader.read(vector.data(), index * SLOT + HEADROOM, frame)) {
                setup.listener().received(Device.ONLY_PEER, frame);
            } else {
                setup.counters().receiveError.count();
            }
        } finally {
            lender.reclaim();
        }
    }
}
