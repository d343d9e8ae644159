package io.pixstack.arq.internal;

import io.pixstack.api.TransmitFeedback;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** The feedback of one frame. The link also identifies the frame by this object, in {@code CONFIRM_DEPARTURE}. */
final class Departure implements TransmitFeedback {
    private final BooleanSupplier withdrawn;
    private final Consumer<Outcome> onDeparture;

    Departure(BooleanSupplier withdrawn, Consumer<Outcome> onDeparture) {
        this.withdrawn = withdrawn;
        this.onDeparture = onDeparture;
    }

    @Override
    public boolean isWithdrawn() {
        return withdrawn.getAsBoolean();
    }

    @Override
    public void report(Outcome outcome) {
        onDeparture.accept(outcome);
    }
}
