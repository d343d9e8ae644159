package io.pixstack.arq;

import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import java.time.Duration;

/**
 * The protocol that a {@link ReliableHop} is built into.
 *
 * @param <A> the link's address type
 */
public interface HopListener<A extends Address> {
    /** Takes a packet from a neighbour. Each packet is delivered once. */
    void deliver(A neighbor, int number, Message packet);

    /** Is shown a packet between two other stations, if one frame held its whole bundle. */
    default void overheard(A transmitter, A addressee, int number, Message packet) {}

    /**
     * Takes back a packet for a neighbour that has stopped answering. The packet's feedback has been told
     * {@code UNREACHABLE}. If this method discards the packet, it must count the drop.
     */
    void unreachable(A neighbor, int number, Message packet);

    /** Returns a value that a relayed packet shares with the others from its origin, so that origins get equal shares. */
    default long origin(int number, Message packet) {
        return 0;
    }

    /** Called when a poll of a neighbour has failed. The neighbour will be polled again, or given up. */
    default void missed(A neighbor) {}

    /** Returns whether packets are piling up outside the hop's own queues, so that senders should be held back. */
    default boolean isCongested() {
        return false;
    }

    /** Returns how often a neighbour that is not heard at all is asked again before it is unreachable. */
    int retries();

    /** Returns how long a packet may wait for its first sending. */
    Duration longestWait();
}
