package io.pixstack.dsr.internal.maintenance;

import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.api.internal.RoundTrip;
import io.pixstack.dsr.internal.LocalNode;
import io.pixstack.dsr.internal.wire.Packet;
import java.time.Duration;

/** For a full-duplex link that does not acknowledge: packets go at once, and the timeout doubles after a failure. */
class WireDiscipline<A extends Address> implements Discipline<A> {
    private final LocalNode<A> node;

    WireDiscipline(LocalNode<A> node) {
        this.node = node;
    }

    @Override
    public boolean sendsAtOnce() {
        return true;
    }

    @Override
    public boolean fits(Packet<A> packet, Round<A> round, Failures failures) {
        return true;
    }

    @Override
    public Acknowledgement acknowledgement(Packet<A> packet, int tryNumber, Failures failures) {
        return Acknowledgement.passiveIfPossible(node.settings(), packet, tryNumber, failures);
    }

    @Override
    public void transmit(Packet<A> packet, TransmitFeedback feedback) {
        node.output().transmit(packet, feedback);
    }

    @Override
    public boolean getsFeedback() {
        return node.carrier().feedback() != TransmitFeedback.Level.NONE;
    }

    @Override
    public Duration onwardTime(Packet<A> packet, boolean firstOfRound) {
        return Duration.ZERO;
    }

    @Override
    public void roundFailed(Failures failures, RoundTrip roundTrip) {
        failures.addSilentRound();
        roundTrip.backOff();
    }

    @Override
    public Duration backOff(int bytes, Failures failures) {
        return Duration.ZERO;
    }

    /** The packets in the buffer are enough to test the link, and a wire seldom loses the others. */
    @Override
    public boolean dropsOverflow() {
        return false;
    }
}
