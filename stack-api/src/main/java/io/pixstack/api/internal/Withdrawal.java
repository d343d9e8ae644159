package io.pixstack.api.internal;

import io.pixstack.api.TransmitFeedback;

/** A feedback that only takes a packet back out of the link's queue, once it is no longer wanted. */
@FunctionalInterface
public interface Withdrawal extends TransmitFeedback {
    @Override
    boolean isWithdrawn();

    @Override
    default void report(Outcome outcome) {}
}
