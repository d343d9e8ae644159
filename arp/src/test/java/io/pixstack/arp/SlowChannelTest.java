package io.pixstack.arp;

import static io.pixstack.arp.Bench.ARP;
import static io.pixstack.arp.Bench.IP;
import static io.pixstack.arp.Bench.MESH;
import static io.pixstack.arp.Bench.OWN;
import static io.pixstack.arp.Bench.PEER;
import static io.pixstack.arp.Bench.RADIO;
import static io.pixstack.arp.Bench.hex;
import static io.pixstack.arp.Bench.stranger;
import static io.pixstack.arp.Station.N0AAA_1;
import static io.pixstack.arp.Station.N0BBB;
import static io.pixstack.arp.Station.N0CCC;
import static io.pixstack.arp.Station.QST;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.Controls;
import io.pixstack.api.Participants;
import io.pixstack.api.address.IPv4Address;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class SlowChannelTest {
    private static final ChannelLoad JAMMED = new ChannelLoad(0.75, 0, 20);

    private final Bench mesh = new Bench(MESH);

    @Test
    void anAbsentAddressIsAskedForSeldomAndIsFoundWithinTenMinutesOfItsReturn() {
        for (Bench bench : List.of(mesh, new Bench(RADIO))) {
            sendToPeerFor(bench, 20);
            bench.link.takeSent();
            sendToPeerFor(bench, 60);
            assertThat(bench.takeDestinations(ARP)).hasSizeBetween(12, 15);

            bench.letPeerAnswer();
            sendToPeerFor(bench, 6);

            assertThat(bench.resolver.lookup(PEER)).contains(N0BBB);
        }
    }

    @Test
    void aMessageForAnAbsentAddressWaitsForTheNextRequest() {
        Bench radio = new Bench(RADIO);
        sendToPeerFor(radio, 20);
        radio.test.time().advanceUntil(() -> radio.resolver.neighbors().isEmpty(), Duration.ofMinutes(10));
        List<Station> reached = radio.letPeerAnswer();

        radio.send(PEER, 1);
        radio.test.advance(radio.resolver.patience(PEER));

        assertThat(reached).containsExactly(N0BBB);
    }

    @Test
    void everyBroadcastTeachesItsSender() {
        mesh.hear(1, PEER, N0BBB, stranger(1));
        mesh.send(PEER, 1);

        assertThat(mesh.link.takeSent())
                .map(sent -> sent.participants().number())
                .containsExactly(IP);
    }

    @Test
    void aNeighborsOwnPacketsKeepItsMappingButRelayedOnesMakeNone() {
        mesh.resolver.heard(PEER, N0CCC, false);
        assertThat(mesh.resolver.lookup(PEER)).isEmpty();

        mesh.resolver.heard(PEER, N0BBB, true);
        for (int hour = 0; hour < 6; hour++) {
            sendToPeerFor(mesh, 60);
            mesh.resolver.heard(PEER, N0CCC, false);
            mesh.resolver.heard(PEER, N0BBB, false);
        }

        assertThat(mesh.resolver.lookup(PEER)).contains(N0BBB);
        assertThat(mesh.test.count("arp.requests-sent")).isZero();
    }

    @Test
    void anotherStationsRequestForAllStandsForThisOnes() {
        mesh.send(PEER, 1);
        for (int i = 0; i < 180; i++) {
            hearRequestForAll(stranger(i % 7), PEER);
            mesh.send(PEER, 1);
            mesh.advanceSeconds(20);
        }

        assertThat(mesh.test.count("arp.requests-sent")).isEqualTo(1);
    }

    @Test
    void oneStationThatAsksInVainDoesNotSilenceThisOne() {
        mesh.send(PEER, 1);
        for (int minute = 0; minute < 30; minute++) {
            if (minute == 20) {
                mesh.letPeerAnswer();
            }
            hearRequestForAll(stranger(1), PEER);
            mesh.send(PEER, 1);
            mesh.advanceSeconds(60);
        }

        assertThat(mesh.resolver.lookup(PEER)).contains(N0BBB);
    }

    @Test
    void aCrowdGetsOneReplyByUnicastAndOneByBroadcast() {
        IntStream.range(0, 40).forEach(i -> hearRequestForAll(stranger(i), OWN));
        mesh.advanceSeconds(60);

        assertThat(mesh.takeDestinations(ARP)).containsExactly(N0CCC, QST);
    }

    @Test
    void stationsThatOverhearOneAnswerSendAtDifferentTimes() {
        var times = LongStream.range(0, 10)
                .map(seed -> {
                    Bench radio = new Bench(RADIO, seed);
                    radio.send(PEER, 1);
                    radio.hear(2, PEER, N0BBB, stranger(1));
                    radio.test
                            .time()
                            .advanceUntil(() -> radio.resolver.lookup(PEER).isPresent(), Duration.ofMinutes(1));
                    assertThat(radio.test.count("arp.requests-sent")).isEqualTo(1);
                    return radio.test.time().nanoTime();
                })
                .summaryStatistics();

        assertThat(Duration.ofNanos(times.getMax() - times.getMin()))
                .isGreaterThan(RADIO.transit(100).multipliedBy(4));
    }

    @Test
    void anAnswerThatOtherSoftwareSentOnlyToTheAskerIsPassedOn() {
        mesh.hear(1, stranger(1), N0CCC, PEER);
        mesh.send(PEER, 1);
        assertThat(mesh.link.takeSent().get(0).message().toString()).endsWith(QST.hex() + "0a000002");

        mesh.link.inject(
                new Participants<>(N0AAA_1, N0BBB, ARP),
                hex("0003 00cc 07 04 0002" + N0BBB.hex() + "0a000002" + N0AAA_1.hex() + "0a000001"));
        mesh.link.takeSent();
        mesh.advanceSeconds(60);

        assertThat(mesh.link.takeSent()).singleElement().satisfies(sent -> {
            assertThat(sent.participants().remote()).isEqualTo(QST);
            assertThat(sent.message().toString()).startsWith("000300cc07040002" + N0BBB.hex() + "0a000002");
        });
    }

    @Test
    void aRequestThatIsStillQueuedIsWithdrawnByTheNextAndByTheAnswer() {
        mesh.send(PEER, 1);
        mesh.advanceSeconds(45);
        var requests = mesh.link.takeSent();
        assertThat(requests)
                .map(sent -> sent.message().feedback().isWithdrawn())
                .containsExactly(true, false);

        mesh.hearReply(PEER, N0BBB);

        assertThat(requests).allMatch(sent -> sent.message().feedback().isWithdrawn());
    }

    @Test
    void requestsSlowDownAsTheChannelFills() {
        mesh.link.answer(Controls.LOAD, JAMMED);

        mesh.send(PEER, 1);
        mesh.advanceSeconds(90);

        assertThat(mesh.test.count("arp.requests-sent")).isEqualTo(1);
    }

    @Test
    void aMappingInUseOutlastsAJamButNotForEver() {
        Bench radio = new Bench(RADIO);
        radio.meetPeer();
        radio.link.answer(Controls.LOAD, JAMMED);

        sendToPeerFor(radio, 30);
        assertThat(radio.resolver.lookup(PEER)).contains(N0BBB);
        sendToPeerFor(radio, 20);

        assertThat(radio.resolver.lookup(PEER)).isEmpty();
    }

    @Test
    void aLinkFailureOnAJammedChannelPromptsNoRequest() {
        mesh.meetPeer();
        mesh.link.answer(Controls.LOAD, JAMMED);

        mesh.resolver.recheck(N0BBB);

        assertThat(mesh.link.takeSent()).isEmpty();
    }

    private void hearRequestForAll(IPv4Address sender, IPv4Address target) {
        mesh.hear(hex(String.format(
                "0003 00cc 07 04 0001 %s %08x %s %08x", N0CCC.hex(), sender.bits(), QST.hex(), target.bits())));
    }

    private static void sendToPeerFor(Bench bench, int minutes) {
        for (int i = 0; i < 6 * minutes; i++) {
            bench.send(PEER, 1);
            bench.advanceSeconds(10);
        }
    }
}
