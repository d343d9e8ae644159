package io.pixstack.linkstate;

import static io.pixstack.linkstate.Network.QUICK;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.config.Options;
import io.pixstack.api.config.RoutingKey;
import io.pixstack.api.config.Secret;
import io.pixstack.linkstate.internal.LSA;
import io.pixstack.linkstate.internal.LSABody;
import io.pixstack.linkstate.internal.LSAKey;
import io.pixstack.linkstate.internal.OSPFPacket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdjacencyTest {
    private final Network net = new Network(1);

    @Test
    void theHighestIsElectedAndIsNotDeposedByALatecomer() {
        net.join(OSPFNetwork.BROADCAST, 1, 2, 3, 4, 5);
        IntStream.of(1, 2, 3).forEach(router -> net.start(router, QUICK));
        net.start(4, QUICK.with(OSPFProtocol.PRIORITY, 0));
        net.run(10).start(5, QUICK.with(OSPFProtocol.PRIORITY, 200));
        net.run(10);

        assertThat(net.show(1, OSPFProtocol.NEIGHBORS, 0, 3, 4))
                .containsExactlyInAnyOrder(
                        "1.1.1.2 full backup", "1.1.1.3 full designated", "1.1.1.4 2-way other", "1.1.1.5 2-way other");
        net.kill(3);
        net.run(15);
        assertThat(net.show(1, OSPFProtocol.LINKS, 6, 7)).containsExactly("10.0.0.2 10.0.0.5");
    }

    @Test
    void aLostCarrierMovesTheRoutesOfTheWholeRingWithinMilliseconds() {
        net.line(1, 2, 3, 4, 5, 1).startAll(QUICK);
        assertThat(net.gateway(1, "10.0.2.0/24")).isEqualTo("10.0.0.2 30");

        net.segments.get(1).ports.values().forEach(port -> port.setCarrier(false));
        net.time.advance(Duration.ofMillis(5));

        assertThat(net.gateway(1, "10.0.2.0/24")).isEqualTo("10.0.4.5 30");
        assertThat(net.gateway(2, "10.0.2.0/24")).isEqualTo("10.0.0.1 40");
    }

    @Test
    void underChurnRoutesAreComputedEverMoreSeldom() {
        net.line(1, 2, 3).startAll(QUICK);
        long before = net.routers.get(1).count("ospf.route-computations");
        for (int flap = 0; flap < 1000; flap++) {
            net.segments.get(0).ports.get(1).setCarrier(flap % 2 == 1);
            net.time.advance(Duration.ofMillis(20));
        }

        assertThat(net.routers.get(1).count("ospf.route-computations") - before).isBetween(10L, 20L);
        assertThat(net.run(15).gateway(1, "10.0.1.0/24")).isEqualTo("10.0.0.2 20");
    }

    @Test
    void aRouterThatStopsSaysGoodbye() {
        net.line(1, 2, 3).startAll(Options.NONE);
        net.routers.get(2).stack().close();

        assertThat(net.run(1).gateway(1, "10.0.1.0/24")).isEqualTo("none");
    }

    @Test
    void onAMultipointLinkEachRouterIsReachedByAHostRoute() {
        net.join(OSPFNetwork.POINT_TO_MULTIPOINT, 1, 2, 3);
        net.line(3, 4).startAll(QUICK);

        assertThat(net.gateway(4, "10.0.0.1/32")).isEqualTo("10.0.1.3 20");
        assertThat(net.gateway(1, "10.0.1.0/24")).isEqualTo("10.0.0.3 20");
    }

    static Stream<Arguments> mismatches() {
        return Stream.of(
                Arguments.of(
                        QUICK.with(OSPFProtocol.DEAD, Duration.ofSeconds(9)),
                        "hello-mismatch",
                        "dead interval of 10.0.0.2 is 9s, and this router's is 4s"),
                Arguments.of(
                        Options.NONE
                                .with(OSPFProtocol.HELLO, Duration.ofSeconds(2))
                                .with(OSPFProtocol.DEAD, Duration.ofSeconds(4)),
                        "hello-mismatch",
                        "hello interval of 10.0.0.2 is 2s, and this router's is 1s"),
                Arguments.of(
                        QUICK.with(OSPFProtocol.AREA, Settings.area("7")),
                        "other-area",
                        "area of 10.0.0.2 is 0.0.0.7, and this router's is 0.0.0.0"),
                Arguments.of(
                        QUICK.with(OSPFProtocol.ROUTER_ID, Network.id(1)),
                        "own-router-id",
                        "10.0.0.2 has the router id 1.1.1.1, and so has this router, at 10.0.0.1"),
                Arguments.of(
                        keyed(RoutingKey.Algorithm.MD5, "k"),
                        "bad-authentication",
                        "uses md5 with key id 1 where this router has no authentication"));
    }

    @ParameterizedTest
    @MethodSource("mismatches")
    void aMismatchIsCountedAndLoggedOnceWithBothValues(Options other, String reason, String warning) {
        net.line(1, 2).start(1, QUICK);
        net.start(2, other);
        net.run(600);

        assertThat(net.warnings(1)).singleElement().asString().contains(warning);
        assertThat(net.routers.get(1).drops()).containsOnlyKeys("ospf." + reason);
        assertThat(net.show(1, OSPFProtocol.NEIGHBORS, 0)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {186, 1500})
    void onALinkThatCutsPacketsANeighborMayHaveTheMTUOfAFrameOrOfTheLink(int neighborsMtu) {
        net.frameMtus.put(1, 186);
        net.mtus.put(2, neighborsMtu);
        net.line(1, 2).startAll(QUICK).run(10);

        assertThat(net.show(1, OSPFProtocol.NEIGHBORS, 3)).containsExactly("full");
        assertThat(net.show(2, OSPFProtocol.NEIGHBORS, 3)).containsExactly("full");
        assertThat(net.warnings(1)).isEmpty();
    }

    @Test
    void bothEndsTellOfAnMTUMismatch() {
        net.mtus.put(2, 1400);
        net.line(1, 2).startAll(QUICK);

        assertThat(net.warnings(1))
                .singleElement()
                .asString()
                .contains("MTU of 10.0.0.2 is 1400, and this router's is 1500");
        assertThat(net.warnings(2))
                .singleElement()
                .asString()
                .contains("MTU of 10.0.0.1 is 1500, and this router's is 1400");
        assertThat(net.show(2, OSPFProtocol.NEIGHBORS, 3)).containsExactly("exstart");
    }

    @Test
    void aNeighborThatTakesABroadcastLinkForAnotherKindIsLogged() {
        Network.Segment lan = net.join(OSPFNetwork.BROADCAST, 1, 2);
        int id = Network.id(2).bits();
        LSABody.Link direct = new LSABody.Link(
                LSABody.Link.ROUTER, Network.id(1).bits(), lan.address(2).bits(), 1);
        LSA lsa = LSA.of(new LSAKey(LSAKey.ROUTER, id, id), 1, new LSABody.Router(0, List.of(direct)));
        net.startAll(QUICK).forge(2, lan, new OSPFPacket.Update(List.of(lsa)));

        assertThat(net.run(1).warnings(1))
                .singleElement()
                .asString()
                .contains("is point-to-point, and this router's is broadcast");
    }

    @Test
    void aMaskMismatchIsLogged() {
        Network.Segment lan = net.join(OSPFNetwork.BROADCAST, 1, 2);
        net.startAll(QUICK).forge(2, lan, new OSPFPacket.Hello(0xffff0000, 1, 2, 1, 4, 0, 0, List.of()));

        assertThat(net.run(1).warnings(1))
                .singleElement()
                .asString()
                .contains("255.255.0.0, and this router's is 255.255.255.0");
    }

    @Test
    void aDistantTwinIsLoggedOnce() {
        net.line(1, 2, 3, 4);
        IntStream.of(1, 2, 3).forEach(router -> net.start(router, QUICK));
        net.start(4, QUICK.with(OSPFProtocol.ROUTER_ID, Network.id(1)));

        assertThat(net.run(600).warnings(1))
                .singleElement()
                .asString()
                .contains("also has this one's router id, 1.1.1.1");
    }

    @ParameterizedTest
    @EnumSource(RoutingKey.Algorithm.class)
    void onlyRoutersWithTheKeyAreBelieved(RoutingKey.Algorithm algorithm) {
        net.line(1, 2, 3);
        net.start(1, keyed(algorithm, "thaw"));
        net.start(2, keyed(algorithm, "thaw"));
        net.start(3, keyed(algorithm, "frost"));
        net.run(20);

        assertThat(net.show(2, OSPFProtocol.NEIGHBORS, 0, 3)).containsExactly("1.1.1.1 full");
        assertThat(net.routers.get(2).drops()).containsOnlyKeys("ospf.bad-authentication");
        assertThat(net.warnings(2)).singleElement().asString().doesNotContain("thaw", "frost");
    }

    @Test
    void aRecordingKeepsNoDeadNeighborAlive() {
        List<Message> recording = new ArrayList<>();
        net.tap = packet -> recording.addAll(packet.from() == 2 ? List.of(packet.datagram()) : List.of());
        net.line(1, 2, 3)
                .startAll(keyed(RoutingKey.Algorithm.HMAC_SHA256, "thaw"))
                .kill(2);
        recording.removeIf(datagram -> datagram.getU8(14) != 0);

        for (int second = 0; second < 3; second++) {
            recording.forEach(datagram -> net.segments.get(0).ports.get(1).inject(Participants.NONE, datagram));
            net.run(1);
        }
        assertThat(net.routers.get(1).count("ospf.replay")).isEqualTo(3L * recording.size());
        assertThat(net.run(2).show(1, OSPFProtocol.NEIGHBORS, 0)).isEmpty();
    }

    private static Options keyed(RoutingKey.Algorithm algorithm, String key) {
        return QUICK.with(
                OSPFProtocol.AUTHENTICATION,
                List.of(new RoutingKey(algorithm, 1, Secret.of(key.getBytes(UTF_8)), List.of())));
    }
}
