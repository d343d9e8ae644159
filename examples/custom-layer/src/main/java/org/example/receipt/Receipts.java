package org.example.receipt;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.Filter;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import java.util.function.Consumer;

/** Answers each frame with a receipt, and counts the receipts that come back. */
final class Receipts implements Filter {
    private static final int DATA = 0;
    private static final int RECEIPT = 1;

    private final Counter confirmed;
    private final DropReason truncated;

    Receipts(Context context) {
        confirmed = context.counter("confirmed");
        truncated = context.dropReason("truncated");
    }

    @Override
    public int overhead() {
        return 1;
    }

    @Override
    public void down(Message message, Consumer<Message> next) {
        next.accept(message.push(1).setU8(0, DATA));
    }

    @Override
    public void up(Participants<?> ends, Message message, Consumer<Message> next, Consumer<Message> reply) {
        if (message.length() > 0 && message.getU8(0) == DATA) {
            reply.accept(Message.allocate(1).setU8(0, RECEIPT));
        }
        up(message, next);
    }

    @Override
    public void up(Message message, Consumer<Message> next) {
        if (message.length() == 0) {
            truncated.drop(message);
        } else if (message.getU8(0) == DATA) {
            next.accept(message.pop(1));
        } else {
            confirmed.increment();
        }
    }
}
