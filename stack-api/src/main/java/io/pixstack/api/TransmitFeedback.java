package io.pixstack.api;

/**
 * Learns what became of one message on a link. {@link Controls#FEEDBACK} says how much a link reports.
 *
 * <p>Reports are posted as events, never made from inside a push: see {@link Context#report}.
 */
public interface TransmitFeedback {
    void report(Outcome outcome);

    /** Returns whether the sender no longer wants the message sent. A queue asks just before it would send. */
    default boolean isWithdrawn() {
        return false;
    }

    /** A feedback that only takes a message back out of the link's queue, once it is no longer wanted. */
    @FunctionalInterface
    interface Withdrawal extends TransmitFeedback {
        @Override
        boolean isWithdrawn();

        @Override
        default void report(Outcome outcome) {}
    }

    /** The fate of a message. */
    enum Outcome {
        /** It left the last queue for the device, and nothing more will be known. */
        DEPARTED,
        /** The neighbour acknowledged it. */
        DELIVERED,
        /** The link gave up on the neighbour. */
        UNREACHABLE,
        /** It was dropped in this node, which says nothing about the neighbour. */
        DROPPED
    }

    /** How much a link reports. */
    enum Level {
        NONE,
        /** Every message is reported as departed or dropped. */
        DEPARTURE,
        /** As that, but a unicast is reported as delivered, unreachable or dropped. */
        DELIVERY
    }
}
