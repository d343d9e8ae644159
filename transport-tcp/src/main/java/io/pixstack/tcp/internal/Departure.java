package io.pixstack.tcp.internal;

import io.pixstack.api.Message;
import io.pixstack.api.Trace;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.tcp.internal.SentSegment.Fate;
import org.jspecify.annotations.Nullable;

/** Follows one copy of a segment through this node's queues, and takes it back if it is no longer wanted. */
final class Departure implements TransmitFeedback {
    private final Connection connection;
    private final SentSegment segment;
    private @Nullable Trace trace;
    private boolean reported;
    private boolean withdrawn;

    Departure(Connection connection, SentSegment segment) {
        this.connection = connection;
        this.segment = segment;
    }

    /** Takes the trace that an observer has put on the copy, which must be told if the copy is withdrawn. */
    void follow(@Nullable Trace observers) {
        trace = observers;
    }

    @Override
    public boolean isWithdrawn() {
        boolean needless =
                connection.isAborted() || !equals(segment.queued) || (segment.repeated && segment.fate == Fate.ARRIVED);
        if (needless && !reported && !withdrawn) {
            withdrawn = true;
            connection.node.counters.withdrawn.drop(Message.allocate(0).setTrace(trace));
        }
        return withdrawn;
    }

    @Override
    public void report(Outcome outcome) {
        reported = true;
        if (equals(segment.queued)) {
            connection.sender.departed(segment, outcome);
        }
    }
}
