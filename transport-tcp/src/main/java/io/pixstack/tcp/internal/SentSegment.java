package io.pixstack.tcp.internal;

import org.jspecify.annotations.Nullable;

/** A segment that the peer has not acknowledged yet, by its positions in the stream. */
final class SentSegment {
    /** What is known of its latest copy. */
    enum Fate {
        ON_ITS_WAY,
        LOST,
        /** The peer has it, by a selective or a cumulative acknowledgement. */
        ARRIVED
    }

    long start;
    final long end;
    Fate fate = Fate.ON_ITS_WAY;
    boolean repeated;
    long sentAt;
    /** Counts the connection's transmissions, since many have the same time. */
    long order;
    /** The feedback of its latest copy, while that is in one of this node's queues. */
    @Nullable
    Departure queued;

    SentSegment(long start, long end) {
        this.start = start;
        this.end = end;
    }

    int length() {
        return (int) (end - start);
    }

    /** Returns a part that is to be sent by itself. */
    SentSegment part(long from, long to) {
        SentSegment part = new SentSegment(from, to);
        part.fate = fate;
        part.repeated = repeated;
        part.sentAt = sentAt;
        part.order = order;
        return part;
    }
}
