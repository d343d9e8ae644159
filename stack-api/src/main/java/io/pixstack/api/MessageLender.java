package io.pixstack.api;

import io.netty.buffer.ByteBuf;

/**
 * Lends a driver's pooled buffer to the stack as a {@link Message}, with no copy and no allocation.
 *
 * <p>The buffer stays the driver's. The stack may write anywhere in it, so bytes before the frame serve as headroom.
 */
public final class MessageLender {
    private final Message message = new Message();

    public MessageLender() {}

    /** Returns the {@code length} bytes at {@code offset} as a message that is good until {@link #reclaim()}. */
    public Message lend(ByteBuf buffer, int offset, int length) {
        message.lend(buffer, offset, length);
        return message;
    }

    /** Ends the loan. A layer that kept the message fails when it next uses it. */
    public void reclaim() {
        message.reclaim();
    }
}
