package io.pixstack.arp;

import static io.pixstack.arp.Bench.ARP;
import static io.pixstack.arp.Bench.IP;
import static io.pixstack.arp.Bench.OWN;
import static io.pixstack.arp.Bench.PEER;
import static io.pixstack.arp.Bench.RADIO;
import static io.pixstack.arp.Bench.hex;
import static io.pixstack.arp.Bench.stranger;
import static io.pixstack.arp.Station.N0AAA_1;
import static io.pixstack.arp.Station.N0BBB;
import static io.pixstack.arp.Station.N0CCC;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Event;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Session;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.sim.kit.TestLink;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FloodTest {
    private final Bench bench = new Bench(LinkTiming.FAST_WIRE);

    @Test
    void forgedSendersDisplaceOnlyEachOther() {
        bench.meetPeer();
        bench.hearReply(PEER, N0BBB);

        IntStream.range(0, 5000).forEach(i -> bench.hear(1, stranger(i), N0CCC, OWN));

        assertThat(bench.resolver.neighbors()).hasSize(ARPCache.CAPACITY);
        assertThat(bench.resolver.lookup(PEER)).contains(N0BBB);
        bench.send(stranger(9999), 1);
        bench.hearReply(stranger(9999), N0BBB);
        assertThat(bench.takeDestinations(IP)).containsExactly(N0BBB);
    }

    @Test
    void aCacheThatIsAllInUseTurnsNewcomersAway() {
        for (int i = 0; i <= ARPCache.CAPACITY; i++) {
            bench.hearReply(stranger(i), N0CCC);
            bench.send(stranger(i), 1);
        }

        assertThat(bench.resolver.lookup(stranger(0))).contains(N0CCC);
        assertThat(bench.test.drops()).isEqualTo(Map.of("arp.cache-full", 1L));
    }

    @Test
    void aFloodOfRequestsDoesNotUseUpTheRepliesForANeighborInUse() {
        Bench radio = new Bench(RADIO);
        radio.meetPeer();
        IntStream.range(0, 1000).forEach(i -> radio.hear(1, stranger(i), N0CCC, OWN));
        assertThat(radio.link.takeSent()).hasSize(8);

        radio.hear(1, PEER, N0BBB, OWN);

        assertThat(radio.takeDestinations(ARP)).containsExactly(N0BBB);
    }

    @Test
    void aScanOfAbsentAddressesIsRateLimitedAndDoesNotStarveRefresh() {
        Bench radio = new Bench(RADIO);
        radio.meetPeer();
        radio.link.onPush(sent -> {
            if (sent.participants().equals(new Participants<>(N0AAA_1, N0BBB, ARP))) {
                radio.test.context().post(() -> radio.hearReply(PEER, N0BBB));
            }
        });

        for (int second = 0; second < 7200; second++) {
            radio.send(stranger(second), 1);
            radio.advanceSeconds(1);
            assertThat(radio.resolver.resolve(PEER)).isCompletedWithValue(new Resolution.Cached<>(N0BBB));
        }
        assertThat(RADIO.airtime(30).multipliedBy(radio.test.count("arp.requests-sent")))
                .isLessThan(Duration.ofHours(1));

        radio.advanceSeconds(600);
        assertThat(radio.test.count("arp.no-answer") + radio.test.count("arp.cache-full"))
                .isEqualTo(7200);
    }

    @Test
    void aNewNeighborIsAskedForAheadOfTheBacklogOfAScan() {
        Bench radio = new Bench(RADIO);
        List<Station> reached = radio.letPeerAnswer();
        IntStream.range(0, 254).forEach(i -> radio.send(stranger(i), 1));

        radio.send(PEER, 2);
        radio.advanceSeconds(3);

        assertThat(reached).containsExactly(N0BBB);
    }

    @Test
    void aNeighborWhoseMappingHasLapsedIsFoundDuringAnEndlessScan() {
        Bench radio = new Bench(RADIO);
        radio.meetPeer();
        radio.advanceSeconds(7200);
        assertThat(radio.resolver.lookup(PEER)).isEmpty();
        List<Station> reached = radio.letPeerAnswer();

        for (int i = 0; i < 2000; i++) {
            radio.send(i == 1001 ? PEER : stranger(i), 1);
            radio.test.advance(Duration.ofMillis(1));
        }

        assertThat(reached).containsExactly(N0BBB);
        assertThat(radio.resolver.neighbors()).hasSize(1 + 64);
    }

    @Test
    void aSearchThatGivesWayEndsWithoutCallingItsNeighborUnreachable() {
        Bench radio = new Bench(RADIO);
        var search = radio.resolver.resolve(PEER);
        radio.send(PEER, 1);

        IntStream.range(0, 64).forEach(i -> radio.send(stranger(i), 1));
        radio.advanceSeconds(1);

        assertThat(search).isCompletedWithValue(new Resolution.TimedOut<>());
        assertThat(radio.test.drops()).isEqualTo(Map.of("arp.cache-full", 1L));
        assertThat(radio.undeliverable).isEmpty();
    }

    @Test
    void longMessagesForAbsentAddressesLeaveRoomForANeighborsMessage() {
        IntStream.range(0, 2000)
                .forEach(i -> bench.resolver.xOpen(stranger(i % 100)).xPush(Message.allocate(1500)));

        bench.resolver.xOpen(PEER).xPush(Message.allocate(1500));
        bench.hearReply(PEER, N0BBB);

        assertThat(bench.takeDestinations(IP)).containsExactly(N0BBB);
    }

    @Test
    void theAddressIsDefendedOnceInTenSecondsOnALinkThatWantsAnnouncements() {
        Bench wire = new Bench(LinkTiming.FAST_WIRE, 1, true);

        for (int second = 0; second < 15; second++) {
            wire.hear(1, OWN, N0BBB, OWN);
            wire.advanceSeconds(1);
        }

        assertThat(wire.link.takeSent()).hasSize(2).allSatisfy(sent -> {
            assertThat(sent.participants().remote()).isEqualTo(Station.QST);
            assertThat(sent.message())
                    .hasToString("000300cc07040001" + N0AAA_1.hex() + "0a000001" + "00".repeat(7) + "0a000001");
        });
    }

    @Test
    void aFullQueueKeepsTheNewestMessages() {
        Session session = bench.resolver.xOpen(PEER);
        IntStream.range(0, 1000)
                .forEach(i -> session.xPush(Message.allocate(1500).setU16(0, i)));
        bench.link.takeSent();

        bench.hearReply(PEER, N0BBB);

        List<TestLink.Sent<Station>> sent = bench.link.takeSent();
        assertThat(sent).hasSizeBetween(50, 200);
        assertThat(sent.get(sent.size() - 1).message().getU16(0)).isEqualTo(999);
        assertThat(bench.test.count("arp.queue-full")).isEqualTo(1000 - sent.size());
    }

    @Test
    void allQueuesTogetherHoldAMegabyteAndGiveItBack() {
        for (int round = 1; round <= 2; round++) {
            IntStream.range(0, 100)
                    .forEach(i -> bench.resolver.xOpen(stranger(i)).xPush(Message.allocate(60_000)));
            bench.advanceSeconds(10);

            assertThat(bench.test.count("arp.no-answer")).isEqualTo(17L * round);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0003 00cc 07, malformed",
        "0003 00cc 07 04 0001 9c608484844060 0a000002 00000000000000 0a0000, malformed",
        "0001 00cc 07 04 0001 9c608484844060 0a000002 00000000000000 0a000001, malformed",
        "0003 00cc 06 04 0001 9c608484844060 0a000002 00000000000000 0a000001, malformed",
        "0003 00cc 07 04 0003 9c608484844060 0a000002 00000000000000 0a000001, malformed",
        "0003 00cc 07 04 0001 a2a6a840404060 0a000002 00000000000000 0a000001, bad-sender",
        "0003 00cc 07 04 0001 9c608282824062 0a000002 00000000000000 0a000001, bad-sender"
    })
    void aBadPacketIsCountedAndChangesNothing(String packet, String reason) {
        bench.hear(hex(packet));

        assertThat(bench.test.drops()).isEqualTo(Map.of("arp." + reason, 1L));
        assertThat(bench.resolver.neighbors()).isEmpty();
        assertThat(bench.link.takeSent()).isEmpty();
    }

    @Test
    void aRivalForThisNodesAddressIsReportedOnce() {
        bench.hearReply(OWN, N0BBB);
        bench.hearReply(OWN, N0BBB);

        assertThat(bench.test.events())
                .map(Event::text)
                .singleElement()
                .asString()
                .contains("10.0.0.1");
    }

    @Property(seed = "1", tries = 200)
    void whateverHappensEachMessageIsSentOrCountedAndAllStateEnds(
            @ForAll @Size(max = 200) List<@IntRange(max = 59) Integer> steps) {
        int pushed = 0;
        for (int step : steps) {
            IPv4Address neighbor = stranger(step / 6 % 3);
            Station station = step < 30 ? N0BBB : N0CCC;
            switch (step % 6) {
                case 0, 1 -> bench.send(neighbor, pushed++);
                case 2 -> bench.hear(1 + step / 6 % 2, neighbor, station, OWN);
                case 3 -> bench.resolver.recheck(station);
                case 4 -> bench.test.advance(Duration.ofMillis(step * 20L));
                default -> bench.advanceSeconds(step);
            }
        }
        bench.advanceSeconds(200);

        assertThat(bench.takeDestinations(IP).size() + bench.undeliverable.size())
                .isEqualTo(pushed);
        assertThat(bench.resolver.neighbors()).isEmpty();
        assertThat(bench.test.time().pendingTasks()).isZero();
        bench.undeliverable.clear();
    }
}
