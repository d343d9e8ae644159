package io.pixstack.dsr.internal.cache;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class VertexIndexTest {
    @Property(tries = 100, seed = "1")
    void agreesWithAMapHoweverManyAddressesShareAHash(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 300) int hashes) {
        Random random = new Random(seed);
        VertexIndex<Integer> index = new VertexIndex<>();
        Map<Integer, Vertex<Integer>> expected = new HashMap<>();
        for (int step = 0; step < 500; step++) {
            int address = random.nextInt(600) - 300;
            int hash = address % hashes;

            assertThat(index.find(address, hash)).isSameAs(expected.get(address));

            if (!expected.containsKey(address)) {
                expected.put(address, new Vertex<>(address, hash, step, 1));
                index.add(expected.get(address));
            }
        }
    }
}
