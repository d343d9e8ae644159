package io.pixstack.tun;

import static io.pixstack.tun.TCPSegment.isBefore;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Decides which of the host's acknowledgements a later segment makes needless (RFC 3449, 5.2.1). */
final class AckFilter {
    /** An acknowledgement that may still be waiting. */
    private static final class Candidate {
        boolean superseded;
    }

    private @Nullable TCPSegment latest;
    private @Nullable Candidate candidate;

    /** Returns whether a segment acknowledges more than any that went before it. */
    boolean advances(TCPSegment segment) {
        return segment.has(TCPSegment.ACK)
                && (latest == null || isBefore(latest.acknowledgement(), segment.acknowledgement()));
    }

    /** Returns whether a sequence number of the peer's is within a window of the one that the host expects. */
    boolean isNear(int sequence) {
        return latest != null && Math.abs((long) (sequence - latest.acknowledgement())) <= 0xffff;
    }

    /** Records a segment that is in sequence. Returns a test of whether a later acknowledgement has superseded it. */
    BooleanSupplier sent(TCPSegment segment) {
        if (!segment.has(TCPSegment.ACK)) {
            return () -> false;
        }
        // The peer counts duplicates, so they all go, and so does the acknowledgement that they repeat.
        boolean duplicate = latest != null
                && !advances(segment)
                && segment.isEmpty()
                && (segment.window() == latest.window() || segment.reportsGap());
        boolean older = latest != null && isBefore(segment.acknowledgement(), latest.acknowledgement());
        if (candidate != null && !duplicate && !older) {
            candidate.superseded = true;
        }
        latest = segment;
        candidate = null;
        if (duplicate || !segment.isPlainAcknowledgement()) {
            return () -> false;
        }
        Candidate waiting = new Candidate();
        candidate = waiting;
        return () -> waiting.superseded;
    }
}
