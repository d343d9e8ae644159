package io.pixstack.tcp;

import static io.pixstack.tcp.internal.wire.Segment.SYN;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.stream.StreamControls;
import io.pixstack.api.stream.StreamException.Reason;
import io.pixstack.tcp.internal.wire.TCPOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LossRecoveryTest {
    private static final int MSS = 1448;

    private final Network net = new Network();
    private final Application receiver = new Application(0);

    @Test
    void aCleanPathNeedsNoRepeatAndOpensAWindowBeyond64KB() {
        Duration time = transfer(5_000_000);

        assertThat(net.client.count("retransmissions")).isZero();
        // An unscaled window would need 77 round trips of 20 ms.
        assertThat(time).isLessThan(ofMillis(500));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void repeatsOnlyWhatWasLostAndWithoutATimeout(boolean sack) {
        loseSegments(sack, Set.of(40, 42, 45));
        transfer(200 * MSS);

        assertThat(net.client.count("retransmissions")).isEqualTo(3);
        assertThat(net.client.count("timeouts")).isZero();
        assertThat(net.server.count("duplicate")).isZero();
    }

    @Test
    void aLossHalvesTheWindow() {
        loseSegments(true, Set.of(100));
        Map<Long, Integer> sentInRound = new TreeMap<>();
        net.wire = net.wire.andThen(
                packet -> sentInRound.merge(net.time.elapsed().toMillis() / 20, packet.dataLength(), Integer::sum));
        transfer(1000 * MSS);

        List<Integer> rounds = List.copyOf(sentInRound.values());
        List<Integer> steady = rounds.subList(rounds.size() - 6, rounds.size() - 2);
        assertThat(steady.get(0)).isLessThan(Collections.max(rounds));
        assertThat(steady.get(3) - steady.get(0))
                .as("growth in three round trips")
                .isBetween(2 * MSS, 4 * MSS);
    }

    @Test
    void aProbeFindsALostTail() {
        loseSegments(true, Set.of(18, 19, 20));
        transfer(20 * MSS);

        assertThat(net.client.count("retransmissions")).isEqualTo(3);
        assertThat(net.client.count("timeouts")).isZero();
    }

    @Test
    void aSuddenDelayCostsARepeatOrTwoAndNotAWindow() {
        net.wire = packet -> {
            long now = net.time.elapsed().toMillis();
            if (net.isFromClient(packet) && now >= 100 && now < 400) {
                net.deliver(packet, ofMillis(410 - now));
            } else {
                net.deliver(packet);
            }
        };
        transfer(1000 * MSS);

        assertThat(net.client.count("timeouts")).isEqualTo(1);
        assertThat(net.client.count("retransmissions")).isLessThanOrEqualTo(2);
    }

    @Test
    void learnsToWaitForSegmentsThatAreOnlyLate() {
        int[] count = {0};
        net.wire = packet ->
                net.deliver(packet, Network.DELAY.plusMillis(packet.dataLength() > 0 && ++count[0] % 20 == 0 ? 8 : 0));
        transfer(2000 * MSS);

        assertThat(net.client.count("retransmissions"))
                .as("of 100 late segments")
                .isLessThan(15);
    }

    @Test
    void backsOffAndThenSaysThatThePeerIsSilent() {
        Application sender = Application.lingering(0);
        net.connect(sender, Application.lingering(0));
        net.time.advance(ofSeconds(1));
        List<Long> times = new ArrayList<>();
        net.wire = packet -> times.add(net.time.elapsed().toMillis());
        sender.writeMore(100);

        assertThat(net.finish(sender)).isEqualTo(ofMinutes(15));
        assertThat(sender.failure.reason()).isEqualTo(Reason.TIMED_OUT);
        assertThat(sender.failure).hasMessageContaining("10.0.0.2:80 took no more data for 15");
        assertThat(times.get(5) - times.get(4)).isEqualTo(2 * (times.get(4) - times.get(3)));
        assertThat(times.get(15) - times.get(14)).isEqualTo(60_000);
    }

    @Test
    void findsThePathsMTU() {
        List<Integer> passed = new ArrayList<>();
        net.wire = packet -> {
            if (packet.bytes().length() > 600 && packet.dontFragment()) {
                net.time.schedule(ofMillis(1), () -> net.client.receive(packet.unreachable(4, 600)));
            } else {
                passed.add(packet.bytes().length());
                net.deliver(packet);
            }
        };
        transfer(100_000);

        assertThat(Collections.max(passed)).isEqualTo(600);
        assertThat(net.client.count("timeouts")).isZero();
    }

    @Test
    void guessesTheMTUOfARouterThatGivesNone() {
        List<Integer> passed = new ArrayList<>();
        net.wire = packet -> {
            if (packet.bytes().length() > 1006) {
                net.time.schedule(ofMillis(1), () -> net.client.receive(packet.unreachable(4, 0)));
            } else {
                passed.add(packet.bytes().length());
                net.deliver(packet);
            }
        };
        transfer(100_000);

        assertThat(Collections.max(passed)).isBetween(700, 1006);
    }

    @Test
    void theFirstWindowIsTenSegmentsHoweverShort() {
        List<Packet> packets = net.record();
        net.connect(new Application(100_000), receiver).xControl(StreamControls.LIMIT_SEGMENT.with(100));
        net.time.advance(ofMillis(25));

        assertThat(packets).filteredOn(packet -> packet.dataLength() > 0).hasSize(10);
    }

    @Test
    void getsPastARouterThatSilentlyDropsWhatItMayNotFragment() {
        net.lose(packet -> packet.bytes().length() > 600 && packet.dontFragment());

        assertThat(transfer(100_000)).isLessThan(ofSeconds(5));
    }

    private Duration transfer(int bytes) {
        Application sender = new Application(bytes);
        net.connect(sender, receiver);
        Duration time = net.finish(sender, receiver);
        receiver.assertReceived(bytes);
        sender.assertReceived(0);
        return time;
    }

    private void loseSegments(boolean sack, Set<Integer> numbers) {
        int[] count = {0};
        net.wire = packet -> {
            if (packet.segment().has(SYN)) {
                net.deliver(packet.withOptions(
                        offer -> new TCPOptions(offer.mss(), offer.windowScale(), sack, offer.timestamp(), List.of())));
            } else if (packet.dataLength() == 0 || !numbers.contains(++count[0])) {
                net.deliver(packet);
            }
        };
    }
}
