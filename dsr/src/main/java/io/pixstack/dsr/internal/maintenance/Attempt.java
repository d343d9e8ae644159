package io.pixstack.dsr.internal.maintenance;

import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.dsr.internal.wire.Packet;
import org.jspecify.annotations.Nullable;

/** One transmission of one packet, and what the link has reported of it. */
final class Attempt<A extends Address> implements TransmitFeedback {
    final Packet<A> packet;
    final AckKind acknowledgement;

    private final HopSender<A> sender;
    private @Nullable Outcome outcome;

    Attempt(HopSender<A> sender, Packet<A> packet, AckKind acknowledgement) {
        this.sender = sender;
        this.packet = packet;
        this.acknowledgement = acknowledgement;
    }

    /** Returns whether the link has finished with it, by sending or by dropping it. */
    boolean isReported() {
        return outcome != null;
    }

    boolean wasDropped() {
        return outcome == Outcome.DROPPED;
    }

    @Override
    public boolean isWithdrawn() {
        return !sender.isCurrent(this) || packet.isWithdrawn();
    }

    @Override
    public void report(Outcome reported) {
        if (sender.isCurrent(this) && outcome == null) {
            outcome = reported;
            sender.reported(packet, reported);
        }
    }
}
