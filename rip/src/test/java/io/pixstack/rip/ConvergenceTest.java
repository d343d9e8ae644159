package io.pixstack.rip;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.StackInterface;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.config.Options;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ConvergenceTest {
    private static final Duration MOMENT = Duration.ofMillis(50);

    @Property(seed = "1", tries = 150)
    void anyHistoryEndsWithBreadthFirstDistances(@ForAll long seed, @ForAll RIPDialect dialect) {
        Random random = new Random(seed);
        Network network = new Network(dialect, seed);
        int size = 2 + random.nextInt(11);
        for (int node = 1; node < size; node++) {
            for (int i = random.nextInt(2); i >= 0; i--) {
                network.line(node, random.nextInt(node));
            }
        }
        network.startAll();

        for (int step = random.nextInt(20); step >= 0; step--) {
            disturb(network, random, size);
            network.time.advance(Duration.ofMillis(random.nextInt(random.nextBoolean() ? 20 : 40_000)));
        }
        network.time.advance(Duration.ofSeconds(dialect == RIPDialect.RIPV2 ? 240 : 45));

        for (int node : network.routers.keySet()) {
            Map<IPv4Prefix, Integer> learned = new TreeMap<>();
            network.routers.get(node).stack().routes().all().stream()
                    .filter(route -> route.origin().name().equals("rip"))
                    .forEach(route -> learned.put(route.prefix(), route.metric()));
            assertThat(learned).as("router " + node).isEqualTo(expected(network, dialect, node));
        }
    }

    @ParameterizedTest
    @EnumSource(RIPDialect.class)
    void aRingHealsInMillisecondsWhenAnInterfaceIsTakenDown(RIPDialect dialect) {
        Network network =
                new Network(dialect, 1).line(0, 1, 2, 5, 6).line(1, 3, 4, 5).startAll();
        IPv4Address far = network.links.get(3).address(1);

        network.links.get(1).side(1).setEnabled(false);
        network.time.advance(MOMENT);

        assertThat(network.routers.get(1).stack().routes().lookup(far.bits()).gateway())
                .isEqualTo(network.links.get(4).address(1));
        assertThat(network.routers.get(0).stack().routes().lookup(far.bits())).isNotNull();
    }

    @Test
    void aSafeAlternativeTakesOverWithNoMessage() {
        Network network =
                new Network(RIPDialect.RIPV2, 1).line(0, 1, 3, 4).line(0, 2, 3).startAll();
        IPv4Prefix far = network.links.get(2).subnet();
        StackInterface first = network.route(0, far).orElseThrow().via();

        first.setEnabled(false);

        assertThat(network.route(0, far).orElseThrow().via()).isNotEqualTo(first);
        assertThat(network.route(0, far).orElseThrow().metric()).isEqualTo(3);
    }

    @Test
    void anOfferThatMayLeadBackIsNotUsedUntilItIsRepeated() {
        Network network =
                new Network(RIPDialect.RIPV2, 1).line(0, 1, 2).line(0, 3, 4, 1).startAll();
        IPv4Prefix far = network.links.get(1).subnet();

        network.links.get(0).side(0).setEnabled(false);
        assertThat(network.route(0, far)).isEmpty();
        network.time.advance(MOMENT);

        assertThat(network.route(0, far).orElseThrow().metric()).isEqualTo(4);
    }

    @Test
    void aRouteThatAStaticOneOverridesIsNotAdvertised() {
        Network network = new Network(RIPDialect.RIPV2, 1).line(0, 1, 2, 3).startAll();
        IPv4Prefix behind = network.links.get(0).subnet();

        network.routers
                .get(2)
                .stack()
                .addStaticRoute(behind, network.links.get(2).address(1));
        network.time.advance(MOMENT);

        assertThat(network.route(3, behind)).isEmpty();
    }

    @Test
    void aRouterThatExitsTakesItsRoutesWithIt() {
        Network network = new Network(RIPDialect.RIPV2, 1).line(0, 1, 2, 3).startAll();

        network.stop(2, true);
        network.time.advance(MOMENT);

        assertThat(network.route(0, network.links.get(2).subnet())).isEmpty();
    }

    @Test
    void aSilentRoutersRoutesExpireAndAreThenForgotten() {
        Network network = new Network(RIPDialect.RIPV2, 1).line(0, 1, 2).startAll();
        IPv4Prefix far = network.links.get(1).subnet();
        RIPProtocol rip = network.routers.get(0).stack().find(RIPProtocol.class).orElseThrow();
        Supplier<List<Object>> states = () -> rip.xControl(RIPProtocol.ROUTES.rows()).orElseThrow().stream()
                .filter(row -> row.get(0).equals(far))
                .map(row -> row.get(5))
                .toList();
        network.stop(1, false);

        network.time.advance(Duration.ofSeconds(178));
        assertThat(states.get()).containsExactly("used");
        network.time.advance(Duration.ofSeconds(4));
        assertThat(network.route(0, far)).isEmpty();
        assertThat(states.get()).containsExactly("lost");
        network.time.advance(Duration.ofSeconds(122));
        assertThat(states.get()).isEmpty();
    }

    @Test
    void aLargeTableIsPacedAndArrivesWhole() {
        Network network = new Network(RIPDialect.RIPV2, 1).line(0, 1);
        List<IPv4Prefix> many = IntStream.range(0, 10_000)
                .mapToObj(i -> new IPv4Prefix(new IPv4Address(0x14000000 + (i << 8)), 24))
                .toList();
        network.start(1, Options.NONE.with(RIPProtocol.MAX_ROUTES, 9000));
        network.start(0, Options.NONE.with(RIPProtocol.ORIGINATE, many));

        network.time.advance(Duration.ofSeconds(2));

        assertThat(network.routers.get(1).stack().routes().all()).hasSize(9000);
        assertThat(network.routers.get(1).count("rip.table-full")).isGreaterThanOrEqualTo(1001);
        List<Network.Packet> full = network.packets.stream()
                .filter(packet -> packet.from() == 0 && packet.bytes().length() == 532)
                .toList();
        assertThat(full.get(399).time().minus(full.get(0).time()))
                .isBetween(Duration.ofMillis(190), Duration.ofSeconds(1));
    }

    private static void disturb(Network network, Random random, int size) {
        Network.Link link = network.links.get(random.nextInt(network.links.size()));
        int node = random.nextInt(size);
        int end = random.nextInt(2);
        int choice = random.nextInt(3);
        if (choice == 0) {
            link.cut = !link.cut;
        } else if (choice == 1 && network.routers.containsKey(link.ends[end])) {
            link.side(end).setEnabled(!link.side(end).isEnabled());
        } else if (network.routers.containsKey(node)) {
            network.stop(node, random.nextBoolean());
        } else {
            network.start(node, Options.NONE);
        }
    }

    private static Map<IPv4Prefix, Integer> expected(Network network, RIPDialect dialect, int from) {
        Map<Integer, Integer> distances = new HashMap<>(Map.of(from, 0));
        for (Queue<Integer> queue = new ArrayDeque<>(List.of(from)); !queue.isEmpty(); ) {
            int node = queue.remove();
            for (Network.Link link : network.links) {
                for (int end = 0; end < 2; end++) {
                    boolean works = !link.cut && isUp(network, link, 0) && isUp(network, link, 1);
                    if (link.ends[end] == node
                            && works
                            && distances.putIfAbsent(link.ends[1 - end], distances.get(node) + 1) == null) {
                        queue.add(link.ends[1 - end]);
                    }
                }
            }
        }
        Map<IPv4Prefix, Integer> metrics = new TreeMap<>();
        for (Network.Link link : network.links) {
            for (int end = 0; end < 2; end++) {
                if (isUp(network, link, end) && distances.containsKey(link.ends[end])) {
                    IPv4Prefix prefix =
                            dialect.advertisesHosts() ? new IPv4Prefix(link.address(end), 32) : link.subnet();
                    metrics.merge(prefix, distances.get(link.ends[end]) + dialect.ownMetric(), Math::min);
                }
            }
        }
        metrics.values().removeIf(metric -> metric == dialect.ownMetric());
        // The connected route serves for a peer, as long as its link works.
        for (Network.Link link : network.links) {
            for (int end = 0; end < 2; end++) {
                if (link.ends[end] == from
                        && !link.cut
                        && isUp(network, link, end)
                        && !usesDetour(network, from, link.address(1 - end))) {
                    metrics.remove(new IPv4Prefix(link.address(1 - end), 32));
                }
            }
        }
        return metrics;
    }

    /** Over parallel links, the way round to a peer is as short as the direct one. */
    private static boolean usesDetour(Network network, int from, IPv4Address peer) {
        return network.route(from, new IPv4Prefix(peer, 32))
                .filter(route -> route.gateway() != null && route.metric() == 1)
                .isPresent();
    }

    private static boolean isUp(Network network, Network.Link link, int end) {
        return network.routers.containsKey(link.ends[end]) && link.side(end).isUp();
    }
}
