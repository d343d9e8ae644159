package io.pixstack.linkstate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;

class NetworkMapTest {
    private final NetworkMap<String> map = new NetworkMap<>();

    @Test
    void takesTheCheapestPathByTheCostsOfItsDirection() {
        map.put("a", Map.of("b", 1, "c", 5));
        map.put("b", Map.of("a", 9, "c", 1));
        map.put("c", Map.of("a", 5, "b", 1));

        assertThat(map.shortestPathsFrom("a").pathTo("c")).containsExactly("a", "b", "c");
        assertThat(map.shortestPathsFrom("b").pathTo("a")).containsExactly("b", "c", "a");
        assertThat(map.shortestPathsFrom("b").costTo("a")).hasValue(6);
        assertThat(map.shortestPathsFrom("a").reached()).containsExactly("a", "b", "c");
    }

    @Test
    void aLinkThatOnlyOneEndListsIsNotUsed() {
        map.put("a", Map.of("b", 1, "c", 1));
        map.put("b", Map.of());

        assertThat(map.shortestPathsFrom("a").reached()).containsExactly("a");
        assertThat(map.shortestPathsFrom("a").pathTo("b")).isEmpty();
    }

    @Test
    void refusesANegativeCost() {
        assertThatThrownBy(() -> map.put("a", Map.of("b", -1))).hasMessageContaining("negative");
    }
}
