package io.pixstack.it.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Project;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.LabResults;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Stations at 1200 bit/s that start cold and all send to one gateway, {@code n0}. */
class CrowdTest {
    private static final int SEEDS = Integer.getInteger("pixstack.seeds", 1);

    /** Who hears whom. */
    enum Shape {
        SHARED,
        /** Each hears only the gateway. */
        STAR,
        /** Three wide, with the gateway in a corner. */
        GRID
    }

    @TempDir
    Path folder;

    @Execution(ExecutionMode.CONCURRENT)
    @ParameterizedTest
    @CsvSource({"SHARED, 10", "STAR, 20"})
    void twiceTheAirRateIsSharedFairlyAndIsGoneTenMinutesAfterItEnds(Shape shape, int stations) {
        for (int seed = 1; seed <= SEEDS; seed++) {
            StringBuilder file = lab(shape, stations);
            everyStation(file, stations, 128, (stations - 1) * 128 * 8000 / 2400, seed);
            try (Lab lab = load(file, seed)) {
                lab.runFor(Duration.ofMinutes(30));
                LongSummaryStatistics delivered = delivered(lab.results().flows());
                assertThat(100 * delivered.getSum() * 128 * 8 / 1200 / 1800)
                        .as("seed %d", seed)
                        .isGreaterThanOrEqualTo(25);
                assertThat((double) delivered.getMin()).as("seed %d", seed).isGreaterThan(delivered.getAverage() / 3);

                lab.runFor(Duration.ofMinutes(10));
                long drained = lab.results().total().delivered();
                lab.runFor(Duration.ofMinutes(10));
                assertThat(lab.results().total().delivered() - drained)
                        .as("seed %d", seed)
                        .isLessThan(stations);
            }
        }
    }

    @Test
    void theFarCornerOfAFullGridIsNotShutOutByItsRelays() {
        for (int seed = 1; seed <= SEEDS; seed++) {
            StringBuilder file = lab(Shape.GRID, 9);
            everyStation(file, 9, 128, 8 * 128 * 8000 / 1200, seed);
            try (Lab lab = load(file, seed)) {
                lab.runFor(Duration.ofMinutes(30));
                List<LabResults.Flow> flows = lab.results().flows();
                List<LabResults.Flow> far = List.of(flows.get(4), flows.get(6), flows.get(7));

                assertThat(delivered(far).getAverage())
                        .as("seed %d", seed)
                        .isGreaterThan(delivered(flows).getAverage() / 3);
            }
        }
    }

    @Execution(ExecutionMode.CONCURRENT)
    @ParameterizedTest
    @CsvSource({"16, n15, n0, 900", "40, n0, n39, 1400"})
    void aTransferWithoutPauseLeavesRoomForHiddenStations(int stations, String from, String to, int size) {
        for (int seed = 1; seed <= SEEDS; seed++) {
            StringBuilder file = lab(Shape.STAR, stations);
            everyStation(file, stations - 1, 64, 300_000, seed);
            file.append(
                    "  - {from: %s, to: %s, size: %d, every: %dms, stop: 30m}\n".formatted(from, to, size, size * 4));
            try (Lab lab = load(file, seed)) {
                lab.runFor(Duration.ofMinutes(40));
                List<LabResults.Flow> flows = lab.results().flows();
                List<LabResults.Flow> light = flows.subList(0, stations - 2);
                long sent =
                        light.stream().mapToLong(flow -> flow.traffic().sent()).sum();

                assertThat(delivered(light).getSum()).as("seed %d", seed).isGreaterThanOrEqualTo(sent * 97 / 100);
                assertThat(flows.get(stations - 2).traffic().delivered())
                        .as("seed %d", seed)
                        .isPositive();
            }
        }
    }

    private static LongSummaryStatistics delivered(List<LabResults.Flow> flows) {
        return flows.stream().mapToLong(flow -> flow.traffic().delivered()).summaryStatistics();
    }

    private Lab load(StringBuilder file, int seed) {
        return Lab.load(Project.write(folder.resolve("lab.yaml"), file.toString()), seed);
    }

    private static void everyStation(StringBuilder file, int stations, int size, int everyMillis, int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        for (int i = 1; i < stations; i++) {
            file.append("  - {from: n%d, to: n0, size: %d, every: %dms, jitter: %dms, start: %dms, stop: 30m}\n"
                    .formatted(i, size, everyMillis, everyMillis / 2, random.nextInt(everyMillis)));
        }
    }

    private static StringBuilder lab(Shape shape, int stations) {
        StringBuilder file = new StringBuilder("duration: 1h\nnodes:\n");
        for (int i = 0; i < stations; i++) {
            file.append("""
                      n%d:
                        interfaces:
                          radio:
                            address: 10.44.0.%d/24
                            layers: [{kiss: {tcp: '127.0.0.1:8001'}}, {ax25: {callsign: N0T%c%c, dsr: true}}]
                    """.formatted(i, i + 1, 'A' + i / 26, 'A' + i % 26));
        }
        file.append("links:\n");
        if (shape == Shape.SHARED) {
            file.append(
                    "  - " + IntStream.range(0, stations).mapToObj(i -> "n" + i).toList() + "\n");
        }
        for (int i = 1; i < stations; i++) {
            if (shape == Shape.STAR) {
                file.append("  - [n0, n" + i + "]\n");
            }
            if (shape == Shape.GRID && i % 3 > 0) {
                file.append("  - [n" + (i - 1) + ", n" + i + "]\n");
            }
            if (shape == Shape.GRID && i >= 3) {
                file.append("  - [n" + (i - 3) + ", n" + i + "]\n");
            }
        }
        return file.append("traffic:\n");
    }
}
