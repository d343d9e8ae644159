package io.pixstack.ax25.internal.connected;

import io.pixstack.api.TransmitFeedback;
import java.util.function.BooleanSupplier;

/** One sending of a frame that wants an answer. */
final class Transmission implements TransmitFeedback {
    private final Runnable departed;
    private final BooleanSupplier withdrawn;
    private long stamp;
    private boolean reported;

    Transmission(Runnable departed, BooleanSupplier withdrawn) {
        this.departed = departed;
        this.withdrawn = withdrawn;
    }

    long stamp() {
        return stamp;
    }

    void setStamp(long given) {
        stamp = given;
    }

    /** A frame that was dropped is treated as one that was lost on the air. */
    @Override
    public void report(Outcome outcome) {
        if (!reported) {
            reported = true;
            departed.run();
        }
    }

    @Override
    public boolean isWithdrawn() {
        return withdrawn.getAsBoolean();
    }
}
