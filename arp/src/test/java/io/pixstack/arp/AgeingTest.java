package io.pixstack.arp;

import static io.pixstack.arp.Bench.ARP;
import static io.pixstack.arp.Bench.IP;
import static io.pixstack.arp.Bench.MESH;
import static io.pixstack.arp.Bench.PEER;
import static io.pixstack.arp.Bench.RADIO;
import static io.pixstack.arp.Bench.hex;
import static io.pixstack.arp.Station.N0BBB;
import static io.pixstack.arp.Station.N0CCC;
import static io.pixstack.arp.Station.QST;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.LinkTiming;
import io.pixstack.api.Session;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class AgeingTest {
    private final Bench bench = new Bench(LinkTiming.FAST_WIRE);

    @Test
    void aMappingThatIsNotUsedExpiresSilently() {
        bench.hearReply(PEER, N0BBB);

        bench.advanceSeconds(59);
        assertThat(bench.resolver.lookup(PEER)).contains(N0BBB);
        bench.advanceSeconds(1);

        assertThat(bench.resolver.lookup(PEER)).isEmpty();
        assertThat(bench.link.takeSent()).isEmpty();
    }

    @Test
    void steadyTrafficIsNeverHeldAndCostsOnlyUnicastChecks() {
        bench.meetPeer();
        List<Station> checks = new ArrayList<>();
        bench.link.onPush(sent -> {
            if (sent.participants().number() == ARP) {
                checks.add(sent.participants().remote());
                bench.test.time().schedule(Duration.ofMillis(250), () -> bench.hearReply(PEER, N0BBB));
            }
        });

        for (int tick = 0; tick < 6000; tick++) {
            bench.test.advance(Duration.ofMillis(100));
            assertThat(bench.resolver.resolve(PEER)).isCompletedWithValue(new Resolution.Cached<>(N0BBB));
        }

        assertThat(checks).containsOnly(N0BBB).hasSizeBetween(12, 14);
    }

    @Test
    void aSilentNeighborIsAskedByUnicastThenBroadcastAndKeptUntilItExpires() {
        bench.meetPeer();

        bench.advanceSeconds(55);
        assertThat(bench.takeDestinations(ARP)).containsExactly(N0BBB, N0BBB, QST, QST);
        assertThat(bench.resolver.lookup(PEER)).contains(N0BBB);
        bench.advanceSeconds(5);

        assertThat(bench.resolver.lookup(PEER)).isEmpty();
        assertThat(bench.link.takeSent()).isEmpty();
    }

    @Test
    void useJustBeforeExpirySendsAtOnceAndKeepsTheMappingThroughTheCheck() {
        bench.hearReply(PEER, N0BBB);
        bench.advanceSeconds(59);

        bench.send(PEER, 1);
        bench.advanceSeconds(2);
        bench.send(PEER, 2);

        assertThat(bench.takeDestinations(IP)).containsExactly(N0BBB, N0BBB);
    }

    @Test
    void aSessionOutlivesItsMapping() {
        Session session = bench.resolver.xOpen(PEER);
        bench.meetPeer();
        session.xPush(hex("01"));
        bench.advanceSeconds(100);
        bench.link.takeSent();

        session.xPush(hex("02"));
        bench.hearReply(PEER, N0CCC);

        assertThat(bench.takeDestinations(IP)).containsExactly(N0CCC);
    }

    @Test
    void mappingsLastLongerWhereAirtimeIsDear() {
        assertThat(lifetimeOn(RADIO)).isBetween(Duration.ofMinutes(15), Duration.ofMinutes(30));
        assertThat(lifetimeOn(MESH)).isBetween(Duration.ofHours(2), Duration.ofHours(4));
    }

    @Test
    void manyLinkFailuresPromptOneCheckWhichDoesNotLoseTheMapping() {
        Bench mesh = new Bench(MESH);
        mesh.meetPeer();

        for (int failure = 0; failure < 60; failure++) {
            mesh.resolver.recheck(N0BBB);
            mesh.resolver.recheck(N0CCC);
            mesh.advanceSeconds(10);
        }

        assertThat(mesh.takeDestinations(ARP)).containsExactly(QST);
        assertThat(mesh.resolver.lookup(PEER)).contains(N0BBB);
    }

    private static Duration lifetimeOn(LinkTiming timing) {
        Bench slow = new Bench(timing);
        slow.hearReply(PEER, N0BBB);
        return slow.resolver.neighbors().get(0).expiresIn();
    }
}
