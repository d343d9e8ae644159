package io.pixstack.linkstate;

import static io.pixstack.linkstate.Network.QUICK;
import static io.pixstack.linkstate.Network.id;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.RouteOrigin;
import io.pixstack.api.RouteTable;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.config.Options;
import io.pixstack.linkstate.internal.Fault;
import io.pixstack.linkstate.internal.LSA;
import io.pixstack.linkstate.internal.LSABody;
import io.pixstack.linkstate.internal.LSAHeader;
import io.pixstack.linkstate.internal.LSAKey;
import io.pixstack.linkstate.internal.OSPFPacket;
import io.pixstack.linkstate.internal.PacketFormat;
import io.pixstack.linkstate.internal.Signature;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class DatabaseTest {
    private final Network net = new Network(1).line(1, 2, 3);

    @Test
    void liveLSAsAreRenewedAndADeadRoutersAreFlushedAfterAnHour() {
        net.startAll(Options.NONE).kill(3);
        assertThat(net.run(3400).show(1, OSPFProtocol.DATABASE, 1)).containsExactly("1.1.1.1", "1.1.1.2", "1.1.1.3");
        assertThat(net.run(300).show(1, OSPFProtocol.DATABASE, 1)).containsExactly("1.1.1.1", "1.1.1.2");
        assertThat(net.run(7200).gateway(1, "10.0.1.0/24")).isEqualTo("10.0.0.2 20");
    }

    @Test
    void aRestartedRouterOvertakesItsOldLSAsAndFlushesThoseItNoLongerWants() {
        net.startAll(originating("192.0.2.0/24"));
        int before = sequence(3, 1);
        net.kill(1);
        net.start(1, QUICK);
        net.run(20);

        assertThat(sequence(3, 1)).isGreaterThan(before);
        assertThat(net.show(3, OSPFProtocol.DATABASE, 0, 2))
                .doesNotContain("external 1.1.1.1")
                .contains("external 1.1.1.2");
    }

    @Test
    void afterTheLastSequenceNumberAnLSAStartsAgain() {
        net.startAll(QUICK);
        flood(LSA.of(routerKey(1), LSAHeader.LAST_SEQUENCE, new LSABody.Router(0, List.of())));
        net.run(20);

        assertThat(sequence(3, 1)).isEqualTo(LSAHeader.FIRST_SEQUENCE);
        assertThat(net.gateway(1, "10.0.1.0/24")).isEqualTo("10.0.0.2 20");
    }

    @Test
    void anLSAThatANeighborHoldsAsFlushedComesBackWithAHigherNumber() {
        net.startAll(originating("192.0.2.0/24"));
        LSABody route = new LSABody.External(0xffffff00, true, 20, 0, 0);
        for (int sequence = 1; sequence <= 2; sequence++) {
            flood(LSA.of(new LSAKey(LSAKey.EXTERNAL, 0xc0000200, id(1).bits()), 10 * sequence, route)
                    .withAge(LSAHeader.MAX_AGE));
            net.run(2);
        }

        assertThat(net.run(10).show(3, OSPFProtocol.DATABASE, 0, 2, 3)).contains("external 1.1.1.1 00000015");
    }

    @Test
    void aMalformedLSAIsCountedAndAcknowledged() {
        net.startAll(QUICK);
        List<Integer> types = new ArrayList<>();
        net.tap = packet -> types.add(packet.from() == 1 ? packet.datagram().getU8(21) : 0);
        flood(lsa(LSAKey.EXTERNAL, "20.0.0.0", 9, new LSABody.Summary(0, 0)));

        assertThat(net.run(1).routers.get(1).drops()).containsEntry("ospf.bad-lsa", 1L);
        assertThat(types).containsOnlyOnce(5);
    }

    @Test
    void overlappingPrefixesAreAllAdvertised() {
        String[] prefixes = {
            "0.0.0.0/1", "0.0.0.0/0", "172.16.0.0/16", "172.16.0.0/24", "172.16.0.255/32", "172.16.0.0/32"
        };
        net.start(1, originating(prefixes));
        net.start(2, QUICK);
        net.run(20);

        assertThat(prefixes)
                .allSatisfy(prefix -> assertThat(net.gateway(2, prefix)).isEqualTo("10.0.0.1 20"));
    }

    @Test
    void redistributionIsOptInAndFollowsTheRouteTable() {
        RouteTable.Source rip = net.start(1, QUICK.with(OSPFProtocol.REDISTRIBUTE, List.of("rip")))
                .stack()
                .routes()
                .newSource(RouteOrigin.RIP);
        NetworkStack stack = net.routers.get(1).stack();
        stack.addStaticRoute(IPv4Prefix.parse("198.51.100.0/24"), IPv4Address.parse("10.0.0.9"));
        rip.offer(
                IPv4Prefix.parse("192.0.2.0/24"),
                IPv4Address.parse("10.0.0.9"),
                stack.interfaces().get(0),
                3);
        net.start(2, QUICK);
        net.start(3, QUICK);

        assertThat(net.run(20).gateway(3, "192.0.2.0/24")).isEqualTo("10.0.1.2 20");
        assertThat(net.gateway(3, "198.51.100.0/24")).isEqualTo("none");
        rip.close();
        assertThat(net.run(1).gateway(3, "192.0.2.0/24")).isEqualTo("none");
    }

    @Test
    void summariesAndExternalRoutesAreRankedAsTheRFCSays() {
        net.startAll(QUICK);
        int border = id(2).bits();
        int far = id(9).bits();
        List<LSABody.Link> links = List.of(new LSABody.Link(LSABody.Link.ROUTER, id(1).bits(), 0, 10));
        flood(
                LSA.of(routerKey(2), 1, new LSABody.Router(LSABody.Router.BORDER | LSABody.Router.BOUNDARY, links)),
                lsa(LSAKey.SUMMARY, "20.0.0.0", border, new LSABody.Summary(0xff000000, 500)),
                lsa(LSAKey.SUMMARY, "21.0.0.0", far, new LSABody.Summary(0xff000000, 1)),
                lsa(LSAKey.BOUNDARY_SUMMARY, "1.1.1.9", border, new LSABody.Summary(0, 7)),
                lsa(LSAKey.EXTERNAL, "20.0.0.0", border, new LSABody.External(0xff000000, false, 1, 0, 0)),
                lsa(LSAKey.EXTERNAL, "30.0.0.0", border, new LSABody.External(0xff000000, true, 1, 0, 0)),
                lsa(LSAKey.EXTERNAL, "30.0.0.0", far, new LSABody.External(0xff000000, false, 100, 0, 0)),
                lsa(
                        LSAKey.EXTERNAL,
                        "40.0.0.0",
                        border,
                        new LSABody.External(
                                0xff000000,
                                true,
                                5,
                                IPv4Address.parse("10.0.0.77").bits(),
                                0)),
                lsa(
                        LSAKey.EXTERNAL,
                        "50.0.0.0",
                        border,
                        new LSABody.External(
                                0xff000000,
                                true,
                                5,
                                IPv4Address.parse("99.0.0.1").bits(),
                                0)),
                lsa(LSAKey.EXTERNAL, "60.0.0.0", border, new LSABody.External(0xff000000, true, LSA.INFINITY, 0, 0)));
        net.time.advance(Duration.ofMillis(100));

        assertThat(Stream.of(20, 21, 30, 40, 50, 60).map(first -> net.gateway(1, first + ".0.0.0/8")))
                .containsExactly("10.0.0.2 510", "none", "10.0.0.2 117", "10.0.0.77 5", "none", "none");
    }

    @Test
    void aFullDatabaseKeepsItsNeighborsAndItsMap() {
        net.start(1, QUICK.with(OSPFProtocol.MAX_LSAS, 100));
        net.start(
                2,
                originating(IntStream.range(0, 250)
                        .mapToObj(i -> "172.16." + i + ".0/24")
                        .toArray(String[]::new)));
        net.run(20).start(3, QUICK);
        net.run(20);

        assertThat(net.database(1)).hasSizeBetween(85, 100).anyMatch(row -> row.startsWith("router 1.1.1.3"));
        assertThat(net.show(1, OSPFProtocol.NEIGHBORS, 3)).containsExactly("full");
        assertThat(net.warnings(1)).singleElement().asString().contains("max-lsas");
        assertThat(net.database(3)).hasSize(253);
    }

    @Property(tries = 30, seed = "3")
    void damagedPacketsAreCountedAndTheNetworkRecovers(@ForAll long seed) {
        Random random = new Random(seed);
        Network lan = new Network(seed);
        Network.Segment segment = lan.join(OSPFNetwork.BROADCAST, 1, 2);
        List<Message> samples = new ArrayList<>();
        lan.tap = packet -> samples.addAll(
                packet.from() == 2 && packet.segment().equals(segment)
                        ? List.of(packet.datagram().copy().pop(20))
                        : List.of());
        lan.line(2, 3).startAll(QUICK).tap = packet -> {};
        for (int i = 0; i < 500; i++) {
            Message packet = samples.get(random.nextInt(samples.size())).copy();
            packet.setU8(random.nextInt(packet.length()), random.nextInt(256));
            if (random.nextInt(4) == 0) {
                packet.truncate(random.nextInt(packet.length()));
            } else if (PacketFormat.check(packet) == Fault.BAD_CHECKSUM) {
                Signature.sign(packet.setU16(12, 0), List.of(), () -> 0);
            }
            lan.forge(2, segment, packet);
            lan.time.advance(Duration.ofMillis(20));
        }

        assertThat(lan.routers.get(1).drops()).containsKey("ospf.bad-length");
        assertThat(lan.run(60).gateway(1, "10.0.1.0/24")).isEqualTo("10.0.0.2 20");
    }

    private void flood(LSA... lsas) {
        net.forge(2, net.segments.get(0), new OSPFPacket.Update(List.of(lsas)));
    }

    private int sequence(int seenBy, int router) {
        return net.show(seenBy, OSPFProtocol.DATABASE, 0, 1, 3).stream()
                .filter(row -> row.startsWith("router " + id(router)))
                .map(row -> Integer.parseUnsignedInt(row.substring(row.length() - 8), 16))
                .findFirst()
                .orElseThrow();
    }

    private static LSAKey routerKey(int router) {
        return new LSAKey(LSAKey.ROUTER, id(router).bits(), id(router).bits());
    }

    private static LSA lsa(int type, String name, int router, LSABody body) {
        return LSA.of(new LSAKey(type, IPv4Address.parse(name).bits(), router), 1, body);
    }

    private static Options originating(String... prefixes) {
        return QUICK.with(
                OSPFProtocol.ORIGINATE,
                Stream.of(prefixes).map(IPv4Prefix::parse).toList());
    }
}
