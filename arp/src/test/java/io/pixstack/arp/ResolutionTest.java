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
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.LinkTiming;
import io.pixstack.api.Participants;
import io.pixstack.api.Priority;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.sim.kit.TestLink;
import java.time.Duration;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ResolutionTest {
    private final Bench bench = new Bench(LinkTiming.FAST_WIRE);

    @Test
    void aRequestHasTheBytesThatLinuxSendsOverAX25() {
        bench.send(PEER, 1);

        TestLink.Sent<Station> request = bench.link.takeSent().get(0);
        assertThat(request.participants()).isEqualTo(new Participants<>(N0AAA_1, QST, 0xcd));
        assertThat(request.message().toBytes())
                .isEqualTo(hex("0003 00cc 07 04 0001 9c608282824062 0a000001 00000000000000 0a000002")
                        .toBytes());
        assertThat(request.message().priority()).isEqualTo(Priority.LINK);
    }

    @Test
    void aRequestForThisNodeIsAnsweredAndItsSenderLearned() {
        bench.hear(hex("0003 00cc 07 04 0001 9c608484844060 0a000002 00000000000000 0a000001 0000 0000"));

        TestLink.Sent<Station> reply = bench.link.takeSent().get(0);
        assertThat(reply.participants()).isEqualTo(new Participants<>(N0AAA_1, N0BBB, 0xcd));
        assertThat(reply.message().toBytes())
                .isEqualTo(hex("0003 00cc 07 04 0002 9c608282824062 0a000001 9c608484844060 0a000002")
                        .toBytes());
        assertThat(bench.resolver.lookup(PEER)).contains(N0BBB);
    }

    @Test
    void aRequestForAnotherUpdatesAMappingButMakesNone() {
        bench.hear(1, PEER, N0BBB, stranger(1));
        assertThat(bench.resolver.neighbors()).isEmpty();
        assertThat(bench.link.takeSent()).isEmpty();

        bench.meetPeer();
        bench.hear(1, PEER, N0CCC, stranger(1));
        bench.test.advance(bench.resolver.patience());
        bench.send(PEER, 1);

        assertThat(bench.takeDestinations(IP)).containsExactly(N0CCC);
    }

    @Test
    void aProbeFromANodeWithNoAddressIsAnsweredButNotLearned() {
        bench.hear(1, IPv4Address.ANY, N0BBB, OWN);

        assertThat(bench.takeDestinations(ARP)).containsExactly(N0BBB);
        assertThat(bench.resolver.neighbors()).isEmpty();
    }

    @Test
    void oneRequestServesManyWaitersWhoLeaveInOrder() {
        IntStream.of(1, 2, 3).forEach(mark -> bench.send(PEER, mark));
        CompletableFuture<Resolution<Station>> found = bench.resolver.resolve(PEER);
        bench.resolver.resolve(PEER).cancel(false);
        assertThat(bench.link.takeSent()).hasSize(1);

        bench.hearReply(PEER, N0BBB);

        assertThat(bench.link.takeSent()).map(sent -> sent.message().toString()).containsExactly("01", "02", "03");
        assertThat(found).isCompletedWithValue(new Resolution.Found<>(N0BBB));
        assertThat(bench.resolver.resolve(PEER)).isCompletedWithValue(new Resolution.Cached<>(N0BBB));
    }

    @Test
    void silenceIsReportedForEachWaiterAndLeavesNothingBehind() {
        bench.send(PEER, 1);
        bench.send(PEER, 2);
        CompletableFuture<Resolution<Station>> result = bench.resolver.resolve(PEER);

        bench.test.advance(bench.resolver.patience());

        assertThat(bench.takeDestinations(ARP)).hasSize(4).containsOnly(QST);
        assertThat(bench.undeliverable).containsExactly("10.0.0.2 01", "10.0.0.2 02");
        assertThat(result).isCompletedWithValue(new Resolution.TimedOut<>());
        assertThat(bench.test.drops()).isEqualTo(Map.of("arp.no-answer", 2L));
        assertThat(bench.resolver.neighbors()).isEmpty();
        assertThat(bench.test.time().pendingTasks()).isZero();
    }

    @Test
    void onAMeshAMessageLivesThroughSixTriesThatAreEachARoundTripApart() {
        Bench mesh = new Bench(MESH);
        mesh.send(PEER, 1);
        mesh.test.advance(MESH.transit(30).multipliedBy(2));
        assertThat(mesh.test.count("arp.requests-sent")).isEqualTo(1);

        mesh.test.time().advanceUntil(() -> mesh.test.count("arp.requests-sent") == 6, mesh.resolver.patience());
        mesh.test.advance(MESH.transit(30).multipliedBy(4));
        mesh.hearReply(PEER, N0BBB);

        assertThat(mesh.test.count("arp.requests-sent")).isEqualTo(6);
        assertThat(mesh.takeDestinations(IP)).containsExactly(N0BBB);
    }

    @Test
    void stationsThatStartTogetherRetryAtDifferentTimes() {
        LongSummaryStatistics retries = LongStream.range(0, 10)
                .map(seed -> {
                    Bench radio = new Bench(RADIO, seed);
                    radio.send(PEER, 1);
                    radio.test
                            .time()
                            .advanceUntil(() -> radio.test.count("arp.requests-sent") == 2, Duration.ofHours(1));
                    return radio.test.time().nanoTime();
                })
                .summaryStatistics();

        assertThat(Duration.ofNanos(retries.getMax() - retries.getMin())).isGreaterThan(RADIO.airtime(30));
    }

    @Test
    void twoProtocolsResolveApartOnOneLink() {
        ARPResolver<Station, Station> other =
                new ARPResolver<>(bench.test.context(), bench.link, 0x88b5, Station.TYPE, N0CCC, (to, message) -> {});

        bench.hear(hex("0003 00c8 07 07 0001 9c608484844060 01020304050607 00000000000000 9c608686864060"));

        assertThat(bench.takeDestinations(ARP)).containsExactly(N0BBB);
        assertThat(other.lookup(new Station("01020304050607"))).contains(N0BBB);
        assertThat(bench.resolver.neighbors()).isEmpty();
        assertThat(bench.test.drops()).isEmpty();
    }

    @Test
    void aDisabledResolverIsSilentButItsWaitersSurviveAShortOutage() {
        bench.resolver.setEnabled(false);
        bench.send(PEER, 1);
        bench.hear(1, stranger(1), N0CCC, OWN);
        assertThat(bench.link.takeSent()).isEmpty();

        bench.resolver.setEnabled(true);
        bench.advanceSeconds(1);
        bench.hearReply(PEER, N0BBB);

        assertThat(bench.link.takeSent())
                .map(sent -> sent.participants().number())
                .startsWith(ARP)
                .endsWith(IP);
    }

    @Test
    void closingDropsTheWaitersAndLeavesTheLink() {
        bench.meetPeer();
        bench.send(stranger(1), 1);
        CompletableFuture<Resolution<Station>> result = bench.resolver.resolve(stranger(1));
        bench.link.takeSent();

        bench.resolver.close();
        bench.send(PEER, 1);
        bench.hear(1, PEER, N0BBB, OWN);

        assertThat(result).isCompletedWithValue(new Resolution.TimedOut<>());
        assertThat(bench.link.takeSent()).isEmpty();
        assertThat(bench.test.drops()).isEqualTo(Map.of("arp.closed", 2L));
        assertThat(bench.test.time().pendingTasks()).isZero();
    }

    @Test
    void aLinkWithoutARPIsRefused() {
        TestLink<Station> bare = new TestLink<>(Station.TYPE);

        assertThatThrownBy(() -> new ARPResolver<>(
                        bench.test.context(), bare, 0x0800, IPv4Address.TYPE, OWN, (to, message) -> {}))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("hardware type");
    }

    @Test
    void aRequestThatNamesIPByItsEtherTypeIsAnsweredInKind() {
        Bench radio = new Bench(Bench.RADIO);

        radio.hear(Bench.hex("0003 0800 07 04 0001" + Station.N0BBB.hex() + "0a000002 00000000000000 0a000001"));

        assertThat(radio.link.takeSent())
                .singleElement()
                .matches(sent -> sent.message().toString().startsWith("0003080007040002"));
        assertThat(radio.resolver.lookup(Bench.PEER)).contains(Station.N0BBB);
    }
}
