package io.pixstack.ax25.internal.connected;

import java.time.Duration;

/** What stands behind a {@link LinkStream}: first a {@link Call}, if this station calls, and then a {@link DataLink}. */
interface Connection {
    /** What {@code show links} says of it. */
    record Status(String state, int modulus, Duration t1) {}

    LinkPath path();

    /** Learns that the program has written. */
    default void written() {}

    /** Learns that the program has read, or has ended its output. */
    default void wake() {}

    /** Ends at once, and tells the peer so. */
    void abort();

    /** Returns whether, after its end, the peer may still answer a DISC that it repeated. */
    default boolean mayDrawLateAnswer() {
        return false;
    }

    int outstandingFrames();

    Status status();
}
