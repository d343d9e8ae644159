package io.pixstack.tun;

import io.pixstack.api.DropReason;
import io.pixstack.api.TransmitFeedback;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes a segment back while it waits in one of this node's queues. The drop is counted only when a queue asks, so a
 * segment that had already left is not counted.
 */
final class SegmentFeedback implements TransmitFeedback {
    private final Supplier<@Nullable DropReason> reason;
    private final Runnable lost;
    private boolean withdrawn;

    /**
     * Makes the feedback for one segment.
     *
     * @param reason gives null for as long as the segment is wanted
     * @param lost runs if the segment is dropped although it is wanted
     */
    SegmentFeedback(Supplier<@Nullable DropReason> reason, Runnable lost) {
        this.reason = reason;
        this.lost = lost;
    }

    @Override
    public boolean isWithdrawn() {
        DropReason why = withdrawn ? null : reason.get();
        if (why != null) {
            withdrawn = true;
            why.count();
        }
        return withdrawn;
    }

    @Override
    public void report(Outcome outcome) {
        if ((outcome == Outcome.DROPPED || outcome == Outcome.UNREACHABLE) && !withdrawn && reason.get() == null) {
            lost.run();
        }
    }
}
