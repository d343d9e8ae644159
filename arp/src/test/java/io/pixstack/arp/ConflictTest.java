package io.pixstack.arp;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Event;
import io.pixstack.api.LinkTiming;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ConflictTest {
    static List<LinkTiming> links() {
        return List.of(LinkTiming.FAST_WIRE, Bench.RADIO, Bench.MESH);
    }

    @ParameterizedTest
    @MethodSource("links")
    void aNeighborThatStillAnswersKeepsItsTrafficHoweverOftenAnotherClaimsIt(LinkTiming timing) {
        Bench bench = new Bench(timing);
        bench.meetPeer();
        List<Station> reached = bench.letPeerAnswer();

        for (int second = 0; second < 600; second++) {
            bench.hear(1, Bench.PEER, Station.N0CCC, Bench.PEER);
            bench.send(Bench.PEER, 1);
            bench.advanceSeconds(1);
        }

        assertThat(reached).hasSize(600).containsOnly(Station.N0BBB);
        assertThat(bench.test.events()).singleElement().matches(event -> event.text()
                .contains("both claim the address 10.0.0.2"));
    }

    @ParameterizedTest
    @MethodSource("links")
    void aReplacementIsFollowedAfterOneAnnouncement(LinkTiming timing) {
        Bench bench = new Bench(timing);
        bench.meetPeer();

        bench.hear(1, Bench.PEER, Station.N0CCC, Bench.PEER);
        bench.test.advance(bench.resolver.patience());

        assertThat(bench.takeDestinations(Bench.ARP))
                .containsOnly(Station.N0BBB)
                .hasSizeBetween(2, 9);
        assertThat(bench.resolver.lookup(Bench.PEER)).contains(Station.N0CCC);
        assertThat(bench.test.events()).map(Event::kind).containsExactly(Event.Kind.NOTE);
    }

    @ParameterizedTest
    @MethodSource("links")
    void aNeighborWhoseAnswersWereLostGetsItsTrafficBack(LinkTiming timing) {
        Bench bench = new Bench(timing);
        bench.meetPeer();
        bench.hear(1, Bench.PEER, Station.N0CCC, Bench.PEER);
        bench.test
                .time()
                .advanceUntil(
                        () -> bench.resolver.lookup(Bench.PEER).equals(Optional.of(Station.N0CCC)),
                        Duration.ofHours(1));

        bench.letPeerAnswer();
        bench.test.advance(bench.resolver.patience());

        assertThat(bench.resolver.lookup(Bench.PEER)).contains(Station.N0BBB);
        assertThat(bench.test.events()).anyMatch(event -> event.text().contains("both claim"));
    }
}
