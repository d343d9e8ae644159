package io.pixstack.keynet;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.LinkTiming;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Scope;
import io.pixstack.api.config.Options;
import io.pixstack.keynet.internal.Advert;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RoutingTest {
    private final Network net = new Network(1);

    @Test
    void aLineOfTwentyDeliversFromEndToEnd() {
        net.line(IntStream.rangeClosed(1, 20).toArray()).startAll();
        net.send(1, 20, Protection.ENCRYPTED, "there");
        net.send(20, 1, Protection.SIGNED, "and back");
        net.run(1);

        assertThat(net.distance(1, 20)).isEqualTo(19);
        assertThat(net.node(20).received).containsExactly("1 ENCRYPTED there");
        assertThat(net.node(1).received).containsExactly("20 SIGNED and back");
    }

    @Test
    void aRingHealsAfterACutAndShortensAgainAfterTheRepair() {
        net.line(1, 2, 3, 4, 5, 6, 1).startAll();
        net.wires.get(0).cut = true;
        net.run(17).send(1, 2, Protection.ENCRYPTED, "round");

        assertThat(net.run(1).node(2).received).containsExactly("1 ENCRYPTED round");
        assertThat(net.distance(1, 2)).isEqualTo(5);
        net.wires.get(0).cut = false;
        assertThat(net.run(5).distance(1, 2)).isEqualTo(1);
    }

    @Test
    void interfacesComeAndGoWhileANodeRuns() {
        net.line(1, 2, 3, 4).startAll().line(1, 4);
        IntStream.of(1, 4).forEach(node -> net.attach(node, net.wires.get(3)));
        assertThat(net.run(1).distance(1, 4)).isEqualTo(1);

        NetworkStack stack = net.node(1).stack;
        stack.removeInterface(stack.findInterface("w3").orElseThrow());
        assertThat(net.run(1).distance(4, 1)).isEqualTo(3);
    }

    @Test
    void aNeighborWithTwoInterfacesOnALinkDoesNotFlap() {
        net.line(1, 2).line(1, 2).startAll().passes = packet -> {
            if (packet.from() == 2) {
                net.time.schedule(Duration.ZERO, () -> net.wires.get(0).inject(1, packet.bytes()));
            }
            return packet.from() != 2;
        };
        long before = net.run(30).node(1).count("routing-packets-sent");

        assertThat(net.run(300).node(1).count("routing-packets-sent") - before).isLessThan(400);
        assertThat(net.distance(1, 2)).isEqualTo(1);
    }

    @Test
    void claimsOfSlowLinksAndARequestDoNotDelayARenewal() {
        net.line(1, 2).startAll();
        Stranger stranger = new Stranger(net, 1);
        IntStream.range(0, 10).forEach(i -> stranger.offer(Stranger.newAdvert(net.random, 0xffff)));
        net.node(1).keynet.core.own.requested();

        assertThat(net.run(400).distance(2, 1)).isEqualTo(1);
    }

    @Test
    void aLinkThatWorksOneWayIsNotUsed() {
        net.passes = packet -> packet.from() != 1 || !packet.wire().name.equals("w2");
        net.line(1, 2, 3, 1).startAll();

        assertThat(List.of(net.distance(1, 3), net.distance(3, 1))).containsExactly(2, 2);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRestartedNodeIsAcceptedAtOnceEvenWithItsNumberLostAndAtANewPlace(boolean moved) {
        net.line(1, 2, 3);
        net.nodes.put(1, net.new Node());
        net.node(1).environment.store(new Scope("", "keynet") + ".number", 1 << 20);
        net.startAll().send(1, 3, Protection.SIGNED, "before");
        assertThat(net.run(1).route(3, 1).orElseThrow().claim().number()).isGreaterThan(1 << 20);
        net.kill(1);
        net.node(1).environment.forgetStored();
        if (moved) {
            net.wires.get(0).cut = true;
            net.run(20).line(1, 4, 3).attach(3, net.wires.get(3));
            net.start(4);
        }
        net.start(1);
        net.run(1).send(3, 1, Protection.ENCRYPTED, "welcome back");
        net.send(1, 3, Protection.SIGNED, "after");
        net.run(1);

        assertThat(net.node(1).received).containsExactly("3 ENCRYPTED welcome back");
        assertThat(net.node(3).received).containsExactly("1 SIGNED before", "1 SIGNED after");
    }

    @Test
    void renewalsKeepARouteAndAReplayDoesNot() {
        net.line(1, 2).startAll().run(1000);
        Advert last = net.route(1, 2).orElseThrow().advert();
        long expiresAt = net.node(1).keynet.core.routes.find(last.address()).expiresAt;
        net.kill(2);
        Stranger stranger = new Stranger(net, 1);
        for (int second = 0; second < 800; second++) {
            stranger.offer(last);
            assertThat(net.route(1, 2).isPresent()).isEqualTo(net.time.nanoTime() < expiresAt);
            net.run(1);
        }

        assertThat(net.node(1).count("stale-advert")).isGreaterThan(400);
    }

    @Test
    void anAdvertisementWithAnyByteAlteredIsDropped() {
        net.line(1, 2).startAll();
        Stranger stranger = new Stranger(net, 1);
        Advert genuine = Stranger.newAdvert(net.random, 0);
        byte[] key = genuine.key();
        key[3]++;
        Stream.of(
                        new Advert(key, 1, 3600, 0, 0),
                        new Advert(genuine.key(), 2, 3600, 0, 0),
                        new Advert(genuine.key(), 1, 3601, 0, 0),
                        new Advert(genuine.key(), 1, 3600, 1, 0),
                        new Advert(genuine.key(), 1, 3600, 0, 1))
                .forEach(altered -> stranger.offer(altered.withSignature(genuine.signature())));

        assertThat(net.node(1).count("bad-signature")).isEqualTo(5);
        assertThat(net.node(1).keynet.core.routes.all()).hasSize(1);
        stranger.offer(genuine);
        assertThat(net.node(1).keynet.core.routes.all()).hasSize(2);
    }

    @Test
    void aFloodOfIdentitiesEvictsNoRouteAndItsRoomIsReusedAfterIt() {
        net.options = Options.NONE.with(KeynetProtocol.MAX_ROUTES, 20);
        net.line(1, 2, 3).startAll();
        Stranger stranger = new Stranger(net, 2);
        for (int i = 0; i < 200; i++) {
            stranger.offer(Stranger.newAdvert(net.random, 0));
            net.run(3);
        }
        net.send(1, 3, Protection.ENCRYPTED, "still here");

        assertThat(net.run(1).node(3).received).hasSize(1);
        assertThat(net.nodes.values())
                .allSatisfy(node -> assertThat(node.keynet.core.routes.all()).hasSize(20));
        net.wires.get(2).ports.get(0).setCarrier(false);
        net.run(700).line(3, 4).attach(3, net.wires.get(3));
        net.start(4);
        assertThat(net.run(2).distance(1, 4)).isEqualTo(3);
    }

    @Property(tries = 25, seed = "5")
    void underChurnNoRouteEverLoopsAndAfterItAllAreShort(@ForAll long seed) {
        churn(new Network(seed));
    }

    @Property(tries = 6, seed = "5")
    void thatHoldsOnLinksSlowEnoughForRoutesToBeWithheld(@ForAll long seed) {
        Network mesh = new Network(seed);
        mesh.timing = new LinkTiming(56_000, 0, Duration.ZERO, Duration.ZERO, 1);
        churn(mesh);
    }

    private static void churn(Network mesh) {
        Random random = mesh.random;
        int size = 4 + random.nextInt(4);
        mesh.line(IntStream.rangeClosed(0, size).map(i -> i % size).toArray());
        for (int extra = random.nextInt(size); extra > 0; extra--) {
            mesh.line(random.ints(0, size).distinct().limit(2).toArray());
        }
        double loss = 0.4 * random.nextDouble();
        mesh.passes = packet -> random.nextDouble() >= loss;
        mesh.jitterMillis = 1 + random.nextInt(300);
        mesh.startAll().afterEachPacket = () -> assertNoLoop(mesh);
        for (int step = 0; step < 15; step++) {
            Network.Wire wire = mesh.wires.get(random.nextInt(mesh.wires.size()));
            int node = random.nextInt(size);
            switch (random.nextInt(4)) {
                case 0 -> wire.cut = !wire.cut;
                case 1, 2 -> wire.ports.get(random.nextInt(2)).setCarrier(random.nextInt(3) == 0);
                default -> {
                    mesh.kill(node);
                    if (random.nextBoolean()) {
                        mesh.node(node).environment.forgetStored();
                    }
                    mesh.run(random.nextInt(3)).start(node);
                }
            }
            assertNoLoop(mesh);
            mesh.run(10 * Math.pow(random.nextDouble(), 3));
        }
        mesh.passes = packet -> true;
        mesh.jitterMillis = 1;
        for (Network.Wire wire : mesh.wires) {
            wire.cut = false;
            wire.ports.forEach(port -> port.setCarrier(true));
        }
        mesh.run(60);

        for (int from = 0; from < size; from++) {
            for (int to = 0; to < size; to++) {
                assertThat(follow(mesh, from, to)).as("%d to %d", from, to).endsWith(to);
            }
        }
        for (Network.Wire wire : mesh.wires) {
            assertThat(mesh.distance(wire.ends[0], wire.ends[1])).isEqualTo(1);
        }
    }

    private static void assertNoLoop(Network net) {
        net.nodes.keySet().forEach(from -> net.nodes.keySet().forEach(to -> follow(net, from, to)));
    }

    /** Returns the nodes that would handle a packet now. */
    private static List<Integer> follow(Network net, int from, int to) {
        List<Integer> path = new ArrayList<>(List.of(from));
        for (int at = from; net.node(at).running && net.route(at, to).isPresent(); path.add(at)) {
            KeyNeighbor gateway = net.route(at, to).orElseThrow().gateway();
            at = net.numberOf(gateway.address);
            if (!net.node(at).keynet.core.links.hasTag(gateway.tag)) {
                break;
            }
            if (path.contains(at)) {
                throw new AssertionError("the route to " + to + " loops: " + path + " and " + at);
            }
        }
        return path;
    }

    @Test
    void aRouteCarriesWhatFitsOneFrameOfALinkThatWouldCutMore() {
        Network mesh = new Network(1).line(1, 2, 3);
        mesh.wires.get(1).frameMtu = 186;
        mesh.startAll();
        assertThat(mesh.route(1, 3).orElseThrow().claim().mtu()).isEqualTo(186);
    }
}
