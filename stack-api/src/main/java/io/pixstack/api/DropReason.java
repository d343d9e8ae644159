package io.pixstack.api;

/** Counts the packets that a layer drops for one reason. */
public final class DropReason {
    private final Context context;
    private final Counter counter;
    private final String qualifiedName;

    DropReason(Context context, Counter counter) {
        this.context = context;
        this.counter = counter;
        this.qualifiedName = counter.scope().layer() + "." + counter.name();
    }

    /** Counts a message that goes no further, and tells its trace and its feedback. */
    public void drop(Message message) {
        counter.increment();
        Trace trace = message.trace();
        if (trace != null) {
            trace.dropped(qualifiedName);
        }
        context.report(message, TransmitFeedback.Outcome.DROPPED);
    }

    /**
     * Counts a drop without telling any trace or feedback. It is for line noise, a duplicate, or another station's
     * frame.
     */
    public void count() {
        counter.increment();
    }
}
