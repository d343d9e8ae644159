package io.pixstack.api.stream;

import io.pixstack.api.Control;
import io.pixstack.api.Message;
import io.pixstack.api.Operation;
import java.util.function.Consumer;

/**
 * The controls of a {@link ByteStream}. Each setting returns the value now in force. Make it at once after connecting, or in
 * the acceptor.
 */
public final class StreamControls {
    /** Whether an idle connection is probed, and fails if the peer has gone. */
    public static final Operation<Boolean, Boolean> SET_KEEP_ALIVE = Operation.named("set-keep-alive");

    /** Whether a short write is sent at once, even while an earlier short one is unacknowledged. */
    public static final Operation<Boolean, Boolean> SET_NO_DELAY = Operation.named("set-no-delay");

    /** Whether an acknowledgement may wait for more data, or for an answer to travel with. */
    public static final Operation<Boolean, Boolean> SET_DELAYED_ACKS = Operation.named("set-delayed-acks");

    /** The most bytes of data that this end sends in one packet. */
    public static final Operation<Integer, Integer> LIMIT_SEGMENT = Operation.named("limit-segment");

    /** The most bytes that this end has sent and unacknowledged at once. */
    public static final Operation<Integer, Integer> LIMIT_WINDOW = Operation.named("limit-window");

    /** How many packets this end has sent again. */
    public static final Control<Long> RETRANSMISSIONS = Control.named("retransmissions");

    /** Shows an observer each packet with data before it is sent, repeats too, so that it can set a trace. Returns true. */
    public static final Operation<Consumer<Message>, Boolean> WATCH_SENT = Operation.named("watch-sent");

    /** Shows an observer each packet with data that arrives, duplicates too. Returns true. */
    public static final Operation<Consumer<Message>, Boolean> WATCH_RECEIVED = Operation.named("watch-received");

    private StreamControls() {}
}
