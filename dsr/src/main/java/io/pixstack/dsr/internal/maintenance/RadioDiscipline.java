package io.pixstack.dsr.internal.maintenance;

import io.pixstack.api.LinkTiming;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.RoundTrip;
import io.pixstack.dsr.internal.LocalNode;
import io.pixstack.dsr.internal.Settings;
import io.pixstack.dsr.internal.wire.Packet;
import java.time.Duration;

/**
 * For a half-duplex channel on which only DSR recovers from collisions. Packets go in short bursts. A pause after each
 * burst lets them travel on, because this station cannot hear the one beyond its neighbour and would collide with it.
 */
final class RadioDiscipline<A extends Address> implements Discipline<A> {
    /** A burst shares one key-up, but a long one loses more to each collision. */
    private static final int BURST_PACKETS = 4;

    private static final Duration BURST_TIME = Duration.ofSeconds(1);

    private final LocalNode<A> node;
    private final Settings settings;

    RadioDiscipline(LocalNode<A> node) {
        this.node = node;
        this.settings = node.settings();
    }

    @Override
    public boolean sendsAtOnce() {
        return false;
    }

    /** After a failure, packets go one at a time until one is confirmed. */
    @Override
    public boolean fits(Packet<A> packet, Round<A> round, Failures failures) {
        return round.isEmpty()
                || (failures.failedRounds() == 0
                        && round.size() < BURST_PACKETS
                        && round.airtime().plus(bitTime(packet)).compareTo(BURST_TIME) <= 0);
    }

    @Override
    public AckKind acknowledgement(Packet<A> packet, int tryNumber, Failures failures) {
        return AckKind.passiveIfPossible(settings, packet, tryNumber, failures);
    }

    @Override
    public void transmit(Packet<A> packet, TransmitFeedback feedback) {
        node.output().transmit(packet, feedback);
    }

    @Override
    public boolean getsFeedback() {
        return node.carrier().feedback() != TransmitFeedback.Level.NONE;
    }

    /**
     * Returns how long a packet still occupies the neighbour's channel after it is acknowledged. The neighbour relays
     * it in the same key-up. The next station, which this one cannot hear, then acknowledges and relays it.
     */
    @Override
    public Duration onwardTime(Packet<A> packet, boolean firstOfRound) {
        int hopsLeft = packet.hopsLeft();
        if (hopsLeft <= 1) {
            return Duration.ZERO;
        }
        LinkTiming timing = node.carrier().timing();
        Duration frames = bitTime(packet).multipliedBy(hopsLeft == 2 ? 1 : 2).plus(settings.airtimeOfAcks(1));
        return firstOfRound ? frames.plus(timing.keying()).plus(timing.access().multipliedBy(2)) : frames;
    }

    @Override
    public Duration holdoff() {
        return settings.holdoff();
    }

    /** Failures do not lengthen the timeout, since {@link #backOff} already grows with them. */
    @Override
    public Duration ackTimeout(A neighbor, Duration least, Failures failures, RoundTrip roundTrip) {
        return roundTrip.timeout(node.callbacks().channelLoad().stretch(least));
    }

    /** Two hidden stations that collided will do so again unless their waits differ by more than a frame. */
    @Override
    public Duration backOff(int bytes, Failures failures) {
        Duration longest = settings.hopTime(bytes).multipliedBy(Math.min(3 + failures.failedRounds(), 8));
        return Durations.upTo(longest, node.context().random());
    }

    /** Always drops, because the buffer is also the queue for the channel. */
    @Override
    public boolean dropsOverflow(A neighbor) {
        return true;
    }

    private Duration bitTime(Packet<A> packet) {
        return settings.bitTime(node.output().length(packet));
    }
}
