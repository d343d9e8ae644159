package io.pixstack.api;

import io.pixstack.api.address.Address;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The short way to write a layer that has no addresses of its own, and so fits anywhere in a stack.
 *
 * <p>Each method passes its message to {@code next}, changed or not, or drops it. To pass it on later, keep {@code next}
 * and a copy of the message. A filter can also {@linkplain #up(Participants, Message, Consumer, Consumer) answer} the
 * peer below.
 */
public interface Filter {
    /** Handles a message on its way to the link. */
    void down(Message message, Consumer<Message> next);

    /** Handles a message on its way up. */
    void up(Message message, Consumer<Message> next);

    /** Override this one instead to see the two ends of a message on its way to the link. */
    default void down(Participants<?> ends, Message message, Consumer<Message> next) {
        down(message, next);
    }

    /** Override this one instead to see the two ends of a message on its way up. */
    default void up(Participants<?> ends, Message message, Consumer<Message> next) {
        up(message, next);
    }

    /**
     * Override this one instead to answer the sender of a message, as with an acknowledgement.
     *
     * @param reply sends a frame of the filter's own to that sender, under the same protocol number. The frame does not
     *     pass through {@link #down}, so give it the filter's header yourself. Keep {@code reply} to answer from a
     *     timer.
     */
    default void up(Participants<?> ends, Message message, Consumer<Message> next, Consumer<Message> reply) {
        up(ends, message, next);
    }

    /** Returns the most bytes that {@link #down} adds. The layers above see an MTU that much smaller. */
    default int overhead() {
        return 0;
    }

    /** Adds the control operations, tables and commands that this filter answers. */
    default void addControls(ControlTable controls) {}

    /** Cancels the filter's timers. */
    default void close() {}

    /** Returns the filter that a layer runs, if {@link #over} made the layer. */
    static Optional<Filter> within(Protocol<?> layer) {
        return layer instanceof FilterProtocol<?> running ? Optional.of(running.filter) : Optional.empty();
    }

    /** Returns this filter as a protocol on top of {@code below}. */
    default <A extends Address> Protocol<A> over(Protocol<A> below) {
        return new FilterProtocol<>(this, below);
    }
}
