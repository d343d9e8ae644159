package io.pixstack.arq.internal;

import io.pixstack.api.TransmitFeedback;
import java.util.function.Consumer;

/** Follows one frame until the link has sent it. The link also knows the frame by this object. */
final class Departure implements TransmitFeedback {
    /** Frames that were pushed later have greater serial numbers. */
    final long serial;

    private final Consumer<Outcome> onDeparture;

    Departure(long serial, Consumer<Outcome> onDeparture) {
        this.serial = serial;
        this.onDeparture = onDeparture;
    }

    @Override
    public void report(Outcome outcome) {
        onDeparture.accept(outcome);
    }
}
