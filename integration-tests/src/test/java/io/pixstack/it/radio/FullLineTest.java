package io.pixstack.it.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Project;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.LabResults;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A line of stations that is offered 900-byte datagrams at the full air rate. */
class FullLineTest {
    private static final int SEEDS = Integer.getInteger("pixstack.seeds", 2);
    private static final int BYTES = 900;
    private static final int DATAGRAMS = 1200;

    @TempDir
    Path folder;

    @Execution(ExecutionMode.CONCURRENT)
    @ParameterizedTest
    @CsvSource({"1200, 1, 55", "1200, 2, 27", "1200, 4, 13", "9600, 1, 55", "9600, 2, 27", "9600, 4, 13"})
    void deliversItsShareOfTheAirRate(int rate, int hops, double leastPercent) {
        assertThat(percentDelivered(rate, hops, 0)).isGreaterThanOrEqualTo(leastPercent);
        assertThat(percentDelivered(rate, hops, 10)).isGreaterThanOrEqualTo(0.7 * leastPercent);
    }

    private double percentDelivered(int rate, int hops, int lossPercent) {
        Path file = Project.write(folder.resolve("lab.yaml"), line(rate, hops, lossPercent));
        long delivered = 0;
        for (int seed = 1; seed <= SEEDS; seed++) {
            try (Lab lab = Lab.load(file, seed)) {
                LabResults.Traffic total = lab.run().total();
                assertThat(total.duplicates()).isZero();
                delivered += total.delivered();
            }
        }
        double percent = 100.0 * delivered / (DATAGRAMS * SEEDS);
        System.out.printf("line at %d, %d hops, %d%% loss: %.1f%% of the air rate%n", rate, hops, lossPercent, percent);
        return percent;
    }

    private static String line(int rate, int hops, int lossPercent) {
        int everyMillis = BYTES * 8000 / rate;
        StringBuilder lab = new StringBuilder("duration: " + DATAGRAMS * everyMillis + "ms\nnodes:\n");
        for (int i = 1; i <= hops + 1; i++) {
            lab.append("""
                      n%1$d:
                        interfaces:
                          radio:
                            address: 10.44.0.%1$d/24
                            layers:
                              - kiss: {tcp: '127.0.0.1:8001', air-rate: %2$d}
                              - ax25: {callsign: N0CALL-%1$d, dsr: true}
                    """.formatted(i, rate));
        }
        lab.append("links:\n");
        for (int i = 1; i <= hops; i++) {
            lab.append("  - {endpoints: [n%d, n%d], loss: %d%%}\n".formatted(i, i + 1, lossPercent));
        }
        return lab + "traffic: [{from: n1, to: n%d, size: %d, every: %dms}]\n".formatted(hops + 1, BYTES, everyMillis);
    }
}
