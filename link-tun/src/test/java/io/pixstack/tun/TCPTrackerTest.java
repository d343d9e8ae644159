package io.pixstack.tun;

import static io.pixstack.tun.TCPSegment.ACK;
import static io.pixstack.tun.TCPSegment.FIN;
import static io.pixstack.tun.TCPSegment.RST;
import static io.pixstack.tun.TCPSegment.SYN;
import static io.pixstack.tun.TrackedHost.HOST;
import static io.pixstack.tun.TrackedHost.PEER;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.TransmitFeedback.Outcome;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TCPTrackerTest {
    private static final int ECE = 0x40;
    private static final Duration MOMENT = Duration.ofMillis(1);
    private static final String MSS_1460_SCALE_7 = "020405b401030307";

    private final TrackedHost host = new TrackedHost();

    @Test
    void aSYNIsRepeatedOnlyAfterTheRoundTrip() {
        host.sends(HOST.segment(SYN, 99, 0, 0));
        host.test.advance(host.tuning.synTimeout().minus(MOMENT));
        host.sends(HOST.segment(SYN, 99, 0, 0));
        assertThat(host.transmit()).hasSize(1);
        host.test.advance(MOMENT);
        host.sends(HOST.segment(SYN, 99, 0, 0), HOST.segment(SYN, 5000, 0, 0));
        assertThat(sequences()).containsExactly(99, 5000);
        assertThat(host.test.drops()).isEqualTo(Map.of("tun.early-syn", 1L));
    }

    @Test
    void onlyTheNewestWaitingAcknowledgementGoes() {
        host.sends(HOST.ack(100, 1000), HOST.ack(100, 2000), HOST.ack(100, 3000));
        assertThat(acknowledgements()).containsExactly(3000);
        host.sends(HOST.ack(100, 4000), HOST.data(100, 4000, 10));
        assertThat(host.transmit()).extracting(TCPSegment::end).containsExactly(110);
        assertThat(host.test.drops()).isEqualTo(Map.of("tun.superseded-ack", 3L));
    }

    @Test
    void duplicatesSACKsAndCongestionEchoesAllGo() {
        host.sends(HOST.ack(100, 1000), HOST.ack(100, 1000), HOST.ack(100, 1000));
        host.sends(HOST.withSACK(3000, 4000).ack(100, 2000), HOST.segment(ACK | ECE, 100, 4000, 0));
        host.sends(HOST.ack(100, 5000));
        assertThat(acknowledgements()).containsExactly(1000, 1000, 1000, 2000, 4000, 5000);
    }

    @Test
    void theNewestWindowGoes() {
        host.sends(HOST.withWindow(0).ack(100, 1000), HOST.withWindow(50).ack(100, 1000));
        assertThat(host.transmit()).extracting(TCPSegment::window).containsExactly(50);
    }

    @Test
    void keepAlivesAndWindowProbesGoAndReplaceNothing() {
        sendThreeSegments();
        host.receives(PEER.withWindow(0).ack(1, 300));
        host.sends(HOST.ack(400, 7), HOST.ack(299, 7), HOST.ack(299, 7), HOST.data(300, 7, 1));
        assertThat(sequences()).containsExactly(400, 299, 299, 300);
    }

    @Test
    void aProbeOfTheTailStaysOffTheAirWhileAcknowledgementsKeepComing() {
        sendThreeSegments();
        host.sends(HOST.data(300, 1, 100));
        for (int acknowledged = 200; acknowledged <= 400; acknowledged += 100) {
            host.test.advance(host.tuning.minRTO().minus(MOMENT));
            host.receives(PEER.ack(1, acknowledged));
        }
        host.test.advance(Duration.ofHours(1));
        assertThat(host.queue).isEmpty();
        assertThat(host.test.drops()).isEqualTo(Map.of("tun.early-repeat", 1L));
    }

    @Test
    void aLostFINIsRepeatedWhenItsAcknowledgementIsOverdue() {
        sendThreeSegments();
        host.sends(HOST.segment(ACK | FIN, 400, 1, 0));
        host.transmit();
        host.receives(PEER.ack(1, 400));
        host.sends(HOST.segment(ACK | FIN, 400, 1, 0));
        host.test.advance(host.tuning.minRTO().minus(MOMENT));
        assertThat(host.queue).isEmpty();
        host.test.advance(MOMENT);
        assertThat(sequences()).containsExactly(400);
        assertThat(host.test.count("tun.repeats-delayed")).isOne();
    }

    @Test
    void afterATimeoutTheWholeWindowMayGoAgain() {
        sendThreeSegments();
        host.test.advance(host.tuning.minRTO());
        host.sends(HOST.data(100, 1, 100));
        assertThat(sequences()).containsExactly(100);
        host.receives(PEER.ack(1, 200));
        host.sends(HOST.data(200, 1, 100), HOST.data(300, 1, 100));
        assertThat(sequences()).containsExactly(200, 300);
    }

    @Test
    void aSACKLetsRepeatsGoAtOnceButTheReportOfADuplicateDoesNot() {
        sendThreeSegments();
        host.sends(HOST.data(300, 1, 100));
        host.receives(PEER.withSACK(50, 100).ack(1, 100));
        assertThat(host.queue).isEmpty();
        host.receives(PEER.withSACK(200, 300).ack(1, 100));
        host.sends(HOST.data(100, 1, 100));
        assertThat(sequences()).containsExactly(300, 100);
    }

    @Test
    void aDuplicateAcknowledgementLetsRepeatsGoAtOnce() {
        sendThreeSegments();
        host.receives(PEER.ack(1, 200), PEER.ack(1, 200));
        host.sends(HOST.data(200, 1, 100));
        assertThat(sequences()).containsExactly(200);
    }

    @Test
    void aDropInThisNodeLetsRepeatsGoAtOnce() {
        host.sends(HOST.data(100, 1, 100));
        requireNonNull(host.queue.remove(0).feedback()).report(Outcome.DROPPED);
        host.sends(HOST.data(100, 1, 100));
        assertThat(sequences()).containsExactly(100);
    }

    @Test
    void smallerSegmentsGoAtOnceAfterFragmentationNeeded() {
        sendThreeSegments();
        host.receives(HOST.data(100, 1, 100)
                .truncate(28)
                .push(28)
                .setU8(0, 0x45)
                .setU8(9, 1)
                .setU16(20, 0x0304));
        host.sends(HOST.data(100, 1, 50), HOST.data(150, 1, 50));
        assertThat(sequences()).containsExactly(100, 150);
    }

    @Test
    void aRepeatThatCarriesANewAcknowledgementGoes() {
        sendThreeSegments();
        host.sends(HOST.data(300, 50, 100));
        assertThat(acknowledgements()).containsExactly(50);
    }

    @Test
    void anOnlyCopyThatIsAcknowledgedHasLeftAndIsNoDrop() {
        host.sends(HOST.data(100, 1, 100));
        host.receives(PEER.ack(1, 200));
        assertThat(requireNonNull(host.queue.get(0).feedback()).isWithdrawn()).isFalse();
        assertThat(host.test.drops()).isEmpty();
    }

    @Test
    void aWaitingRepeatIsWithdrawnOnceItIsAcknowledged() {
        sendThreeSegments();
        host.test.advance(host.tuning.minRTO());
        host.sends(HOST.data(100, 1, 100), HOST.data(200, 1, 100));
        host.receives(PEER.ack(1, 250), PEER.ack(1, 9999), PEER.ack(1, 300).setU16(36, 0));
        assertThat(sequences()).containsExactly(200);
        assertThat(host.test.drops()).isEqualTo(Map.of("tun.already-acked", 1L));
    }

    @Test
    void theHostMayRepeatBytesWhoseAcknowledgementItRefused() {
        sendThreeSegments();
        host.receives(PEER.ack(1, 400));
        host.sends(HOST.data(100, 1, 100));
        assertThat(sequences()).containsExactly(100);
    }

    @Test
    void aResetFromThePeerEmptiesTheQueueUnlessItIsFarOutOfSequence() {
        host.sends(HOST.data(100, 1, 100));
        host.receives(PEER.segment(RST, 1_000_000, 0, 0));
        assertThat(sequences()).containsExactly(100);
        host.sends(HOST.data(200, 1, 100), HOST.data(300, 1, 100), HOST.data(300, 1, 100));
        host.receives(PEER.segment(RST, 1, 0, 0));
        host.test.advance(Duration.ofHours(1));
        assertThat(host.transmit()).isEmpty();
        assertThat(host.test.drops()).isEqualTo(Map.of("tun.connection-reset", 2L, "tun.early-repeat", 1L));

        host.sends(HOST.data(200, 1, 100));
        assertThat(sequences()).as("a host that ignored the RST goes on").containsExactly(200);
    }

    @Test
    void aRunOfResetsIsOneAndOvertakesTheQueue() {
        host.sends(HOST.data(100, 1, 100));
        host.sends(HOST.segment(RST, 200, 0, 0), HOST.segment(RST, 200, 0, 0), HOST.segment(RST, 100, 0, 0));
        assertThat(host.transmit()).allMatch(each -> each.has(RST)).hasSize(2);
        host.test.advance(host.tuning.synTimeout());
        host.sends(HOST.segment(RST, 100, 0, 0));
        assertThat(host.transmit()).hasSize(1);
        assertThat(host.test.drops()).isEqualTo(Map.of("tun.connection-reset", 1L, "tun.repeated-reset", 1L));
    }

    @Test
    void thePeersWindowIsLoweredInItsOwnScale() {
        host.sends(HOST.withOptions(MSS_1460_SCALE_7).segment(SYN, 99, 0, 0));
        Packets wide = PEER.withWindow(60_000);
        assertThat(windowSeen(wide.withOptions(MSS_1460_SCALE_7).segment(SYN | ACK, 0, 100, 0)))
                .isEqualTo(17 * 1460);
        assertThat(windowSeen(wide.ack(1, 100))).isEqualTo(17 * 1460 / 128 + 1);
        assertThat(windowSeen(PEER.withWindow(3).ack(1, 100))).isEqualTo(3);
        assertThat(windowSeen(wide.withOptions("01011312" + "00".repeat(16)).ack(1, 100)))
                .as("a signed header")
                .isEqualTo(60_000);
    }

    @Test
    void aPeerWithSmallSegmentsGetsAsFewOfThem() {
        host.receives(PEER.withOptions("0204009201030307").segment(SYN, 0, 0, 0));
        host.sends(HOST.segment(SYN | ACK, 99, 1, 0));
        assertThat(windowSeen(PEER.withWindow(60_000).ack(1, 100))).isEqualTo(17 * 146);
    }

    @Test
    void aWindowOfUnknownScaleIsLeftAlone() {
        sendThreeSegments();
        assertThat(windowSeen(PEER.withWindow(60_000).ack(1, 100))).isEqualTo(60_000);
    }

    @Test
    void aFastRouteIsLeftAlone() {
        Packets wired = Packets.between("10.44.0.1", 80, "10.1.0.2", 50_000);
        host.sends(wired.segment(SYN, 0, 0, 0), wired.segment(SYN, 0, 0, 0), wired.ack(1, 5), wired.ack(1, 6));
        assertThat(host.queue).hasSize(4).allMatch(packet -> packet.feedback() == null);
    }

    @Test
    void theIdlestConnectionIsForgottenWithWhatItHeld() {
        sendThreeSegments();
        host.sends(HOST.data(300, 1, 100));
        for (int port = 1; port <= TCPTracker.MOST_CONNECTIONS; port++) {
            host.receives(Packets.between("10.44.0.3", port, "10.44.0.1", 80).segment(SYN, 0, 0, 0));
        }
        host.sends(HOST.data(100, 1, 100));
        host.test.advance(Duration.ofHours(1));
        assertThat(sequences()).containsExactly(100);
    }

    private void sendThreeSegments() {
        host.sends(HOST.data(100, 1, 100), HOST.data(200, 1, 100), HOST.data(300, 1, 100));
        assertThat(host.transmit()).hasSize(3);
    }

    private int windowSeen(Message packet) {
        host.receives(packet);
        assertThat(TCPSegment.hasGoodChecksum(packet)).isTrue();
        return packet.getU16(34);
    }

    private List<Integer> sequences() {
        return host.transmit().stream().map(TCPSegment::sequence).toList();
    }

    private List<Integer> acknowledgements() {
        return host.transmit().stream().map(TCPSegment::acknowledgement).toList();
    }
}
