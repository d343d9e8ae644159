package io.pixstack.dsr.internal.cache;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class FingerprintsTest {
    private final Fingerprints seen = new Fingerprints();

    @Test
    void remembersExactlyTheLast4096() {
        long[] values = new Random(1).longs(10_000).toArray();
        for (long value : values) {
            assertThat(seen.add(value, 0, 10)).isFalse();
        }
        for (int i = values.length - 4096; i < values.length; i++) {
            assertThat(seen.add(values[i], 0, 10)).isTrue();
        }
        assertThat(seen.add(values[values.length - 4097], 0, 10)).isFalse();
    }

    @Test
    void aValueIsNewAgainAfterALongSilence() {
        seen.add(7, 0, 10);

        assertThat(seen.add(7, 10, 10)).isTrue();
        assertThat(seen.add(7, 21, 10)).isFalse();
    }
}
