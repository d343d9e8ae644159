package io.pixstack.dsr.internal.wire;

import io.pixstack.api.TransmitFeedback;

/** Passes on, as departed or dropped, only the first report of a packet, which DSR may send several times and by several routes. */
final class FirstReport implements TransmitFeedback {
    private final TransmitFeedback sender;
    private boolean reported;

    FirstReport(TransmitFeedback sender) {
        this.sender = sender;
    }

    @Override
    public void report(Outcome outcome) {
        if (!reported) {
            reported = true;
            sender.report(
                    outcome == Outcome.DEPARTED || outcome == Outcome.DELIVERED ? Outcome.DEPARTED : Outcome.DROPPED);
        }
    }
}
