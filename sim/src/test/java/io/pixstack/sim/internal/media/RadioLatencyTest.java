package io.pixstack.sim.internal.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.data.Percentage.withPercentage;

import io.pixstack.api.Message;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RadioLatencyTest {
    private static final String UI_HEADER = "9c6084848440e09c60828282406103f0";

    /** The medians were measured between two Dire Wolf modems, with 64 bytes of information in a UI frame. */
    @ParameterizedTest
    @CsvSource({"1200, false, 1340", "9600, false, 800", "1200, true, 740", "9600, true, 220"})
    void oneHopTakesAboutAsLongAsThroughDireWolf(int airRate, boolean tuned, long direWolfMillis) {
        Bench bench = new Bench();
        Bench.Station a = bench.radio("a", airRate, 0);
        Bench.Station b = bench.radio("b", airRate, 0);
        bench.link(a, b);
        if (tuned) {
            a.write("c0 01 0a c0 02 ff c0 03 01 c0 04 02 c0");
        }
        Random random = new Random(1);
        long[] millis = new long[501];
        for (int i = 0; i < millis.length; i++) {
            byte[] information = new byte[64];
            random.nextBytes(information);
            Duration sent = bench.time.elapsed();
            a.write(KISSStream.wrap(
                    0, Message.of(HexFormat.of().parseHex(UI_HEADER)).append(information)));
            bench.run(10_000);
            millis[i] = b.arrivals.get(i).at().minus(sent).toMillis();
        }
        Arrays.sort(millis);

        assertThat(millis[millis.length / 2]).isCloseTo(direWolfMillis, withPercentage(25));
    }
}
