package io.pixstack.dsr;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PathCacheTest {
    private static final Duration LIFETIME = Duration.ofSeconds(10);

    private final TestStack test = new TestStack();
    private final PathCache<IPv4Address> cache = new PathCache<>(test.context(), node(1));

    @Test
    void givesTheShortestRouteAndOfEqualsTheNewest() {
        cache.add(path(1, 2, 9), LIFETIME);
        cache.add(path(1, 3, 9), LIFETIME);
        cache.add(path(1, 4, 5, 9), LIFETIME);

        assertThat(cache.find(node(9), 8)).contains(path(1, 3, 9));
        assertThat(cache.find(node(9), 1)).isEmpty();
    }

    @Test
    void usesThePartOfAPathThatStartsHere() {
        cache.add(path(7, 1, 2, 3), LIFETIME);

        assertThat(cache.find(node(2), 8)).contains(path(1, 2));
        assertThat(cache.find(node(7), 8)).isEmpty();
    }

    @Test
    void aBrokenLinkCutsPathsShort() {
        cache.add(path(1, 2, 3, 4), LIFETIME);
        cache.removeLink(node(3), node(4));

        assertThat(cache.find(node(4), 8)).isEmpty();
        assertThat(cache.find(node(3), 8)).contains(path(1, 2, 3));
    }

    @Test
    void onlyRoutesInUseOutliveTheirLifetime() {
        cache.add(path(1, 2), LIFETIME);
        cache.add(path(1, 3), LIFETIME);
        test.advance(Duration.ofSeconds(6));
        cache.used(path(1, 2), LIFETIME);
        test.advance(Duration.ofSeconds(6));

        assertThat(cache.entries()).containsExactly(new RouteCache.Entry<>(path(1, 2), Duration.ofSeconds(4)));
    }

    @Test
    void staysBounded() {
        IntStream.range(2, 5000).forEach(far -> cache.add(path(1, far), LIFETIME));

        assertThat(cache.entries()).hasSize(256);
    }

    static IPv4Address node(int number) {
        return new IPv4Address(0x0a000000 + number);
    }

    static List<IPv4Address> path(int... nodes) {
        return IntStream.of(nodes).mapToObj(PathCacheTest::node).toList();
    }
}
