package io.pixstack.sim.kit;

import io.netty.buffer.Unpooled;
import io.pixstack.api.Message;
import io.pixstack.api.MessageLender;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Lends a message on the worst terms that a driver may: it has no headroom, and its bytes are overwritten after the
 * call.
 */
final class Loan {
    private Loan() {}

    static void lend(Message message, Consumer<Message> borrower) {
        lend(message, message.toBytes(), borrower);
    }

    /** Lends {@code bytes}, with the marks of {@code message}. */
    static void lend(Message message, byte[] bytes, Consumer<Message> borrower) {
        MessageLender lender = new MessageLender();
        Message lent = lender.lend(Unpooled.wrappedBuffer(bytes), 0, bytes.length)
                .setTrace(message.trace())
                .setSegmentSize(message.segmentSize());
        if (message.isChecksumUnfinished()) {
            lent.markChecksumUnfinished(message.checksumStart(), message.checksumFieldOffset());
        }
        try {
            borrower.accept(lent);
        } finally {
            lender.reclaim();
            Arrays.fill(bytes, (byte) 0xa5);
        }
    }
}
