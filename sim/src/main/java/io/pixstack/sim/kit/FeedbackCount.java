package io.pixstack.sim.kit;

import io.pixstack.api.Message;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.TransmitFeedback.Outcome;
import java.util.ArrayList;
import java.util.List;

/** Counts the reports that each of a sender's messages gets. */
final class FeedbackCount {
    private final List<Count> counts = new ArrayList<>();

    private static final class Count implements TransmitFeedback {
        final int length;
        int reports;

        Count(int length) {
            this.length = length;
        }

        @Override
        public void report(Outcome outcome) {
            reports++;
        }
    }

    /** Asks for feedback on a message that is about to be sent. */
    Message watch(Message message) {
        Count count = new Count(message.length());
        counts.add(count);
        return message.setFeedback(count);
    }

    /** Fails if a message had several reports, or none although the link promised one. */
    void check(TransmitFeedback.Level promised) {
        for (Count count : counts) {
            if (count.reports > 1) {
                throw new AssertionError("a message of " + count.length + " bytes had " + count.reports
                        + " reports of feedback; call setFeedback(null) on every copy and fragment but one");
            }
            if (count.reports == 0 && promised != TransmitFeedback.Level.NONE) {
                throw new AssertionError("a message of " + count.length + " bytes had no feedback, although"
                        + " Controls.FEEDBACK promises it; keep it with copyMarksFrom(), report a drop with"
                        + " DropReason.drop(), or answer NONE");
            }
        }
    }
}
