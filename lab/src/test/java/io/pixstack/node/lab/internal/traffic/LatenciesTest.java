package io.pixstack.node.lab.internal.traffic;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class LatenciesTest {
    @Test
    void thePercentileIsRightToFourFigures() {
        Latencies latencies = new Latencies();
        LongStream.rangeClosed(1, 100).forEach(i -> latencies.add(i * 1_000_003));

        assertThat(latencies.percentile(95)).contains(Duration.ofMillis(95));
    }
}
