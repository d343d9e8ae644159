package io.pixstack.dsr;

import static io.pixstack.dsr.PathCacheTest.node;
import static io.pixstack.dsr.PathCacheTest.path;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class LinkCacheTest {
    private static final Duration LIFETIME = Duration.ofMinutes(5);

    private final TestStack test = new TestStack();
    private final LinkCache<IPv4Address> cache = new LinkCache<>(test.context(), node(1));

    @Test
    void joinsLinksIntoRoutesThatNoPacketHasTaken() {
        cache.add(path(1, 2, 3), LIFETIME);
        cache.addBothWays(path(9, 2, 7), LIFETIME);

        assertThat(cache.find(node(9), 8)).contains(path(1, 2, 9));
        assertThat(cache.find(node(9), 1)).isEmpty();
    }

    @Test
    void silenceCostsConfidenceOnlyWhileLinksKeepBreaking() {
        cache.add(path(1, 2, 9), LIFETIME);
        test.advance(Duration.ofSeconds(20));
        assertThat(cache.confidence(path(1, 2, 9))).isEqualTo(1);

        for (int i = 0; i < 40; i++) {
            cache.add(path(20, 21), LIFETIME);
            cache.removeLink(node(20), node(21));
        }
        assertThat(cache.confidence(path(1, 2, 9))).isLessThan(0.25);

        cache.add(path(1, 2, 9), LIFETIME);
        assertThat(cache.confidence(path(1, 2, 9))).isEqualTo(1);
    }

    @Test
    void aFreshRouteBeatsAShorterOneThatHasLongBeenSilent() {
        cache.add(path(1, 2, 9), LIFETIME);
        test.advance(Duration.ofSeconds(20));
        cache.add(path(1, 3, 4, 9), LIFETIME);

        assertThat(cache.find(node(9), 8)).contains(path(1, 3, 4, 9));
        assertThat(cache.find(node(9), 2)).contains(path(1, 2, 9));
    }

    @Test
    void aLinksFailuresOutlastItsRemoval() {
        cache.add(path(1, 2, 9), LIFETIME);
        for (int i = 0; i < 12; i++) {
            cache.observed(node(1), node(9), false, LIFETIME);
        }
        cache.add(path(1, 9), LIFETIME);

        assertThat(cache.find(node(9), 8)).contains(path(1, 2, 9));
    }

    @Test
    void staysBounded() {
        IntStream.range(2, 20_000).forEach(far -> cache.addBothWays(path(1, far), LIFETIME));

        assertThat(cache.entries()).hasSizeBetween(3000, 4096);
    }

    @Test
    void routesAndTheirCostsSurviveTheForgettingOfOtherNodes() {
        for (int far = 100; far < 6000; far++) {
            cache.addBothWays(path(1, far), LIFETIME);
            test.advance(Duration.ofMillis(1));
            if (far == 1000) {
                IntStream.range(0, 12).forEach(i -> cache.observed(node(1), node(9), false, LIFETIME));
            }
            if (far >= 1000) {
                cache.add(path(1, 2, 9, 7), LIFETIME);
                cache.add(path(1, 9), LIFETIME);
            }
        }

        assertThat(cache.find(node(7), 8)).contains(path(1, 2, 9, 7));
        assertThat(cache.find(node(100), 8)).isEmpty();
        for (int far = 4500; far < 6000; far++) {
            assertThat(cache.find(node(far), 8)).contains(path(1, far));
        }
    }

    @Property(tries = 100, seed = "1")
    void findsAsShortARouteAsABreadthFirstSearchOfTheSameLinks(@ForAll long seed) {
        Random random = new Random(seed);
        LinkCache<IPv4Address> cache = new LinkCache<>(test.context(), node(1));
        Set<List<IPv4Address>> links = new HashSet<>();
        for (int step = 0; step < 200; step++) {
            int from = 1 + random.nextInt(10);
            int to = 1 + (from + random.nextInt(9)) % 10;
            switch (random.nextInt(8)) {
                case 0 -> {
                    cache.add(path(from, to), LIFETIME);
                    links.add(path(from, to));
                }
                case 1 -> {
                    cache.addBothWays(path(from, to), LIFETIME);
                    links.addAll(List.of(path(from, to), path(to, from)));
                }
                default -> {
                    cache.removeLink(node(from), node(to));
                    links.remove(path(from, to));
                }
            }
            IPv4Address target = node(2 + random.nextInt(9));
            Optional<List<IPv4Address>> route = cache.find(target, 16);

            assertThat(route.map(List::size)).isEqualTo(nodesOnShortestRoute(links, target));
            route.ifPresent(found -> IntStream.range(1, found.size())
                    .forEach(i -> assertThat(links).contains(found.subList(i - 1, i + 1))));
        }
    }

    private static Optional<Integer> nodesOnShortestRoute(Set<List<IPv4Address>> links, IPv4Address target) {
        Set<IPv4Address> reached = new HashSet<>(path(1));
        for (int length = 2; length <= 10; length++) {
            reached.addAll(links.stream()
                    .filter(link -> reached.contains(link.get(0)))
                    .map(link -> link.get(1))
                    .toList());
            if (reached.contains(target)) {
                return Optional.of(length);
            }
        }
        return Optional.empty();
    }
}
