package io.pixstack.it.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Project;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.LabResults;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Two flows across nine stations at 1200 bit/s, with a tenth of all frames lost and hidden stations everywhere. */
class LossyGridTest {
    private static final Path GRID = Project.ROOT.resolve("examples/radio-grid.yaml");

    private static final int SEEDS = Integer.getInteger("pixstack.seeds", 10);

    /** What is done to the grid. */
    enum Trouble {
        NONE,
        /** Diagonal neighbours hear each other too, but lose six frames in ten. */
        BAD_SHORT_CUTS,
        /** Every ten minutes another relay is off for nine. */
        FAILING_RELAYS
    }

    @Test
    void nearlyEverythingArrivesAndNothingTwice() {
        assertThat(deliveryRatio("defaults", GRID)).isGreaterThanOrEqualTo(0.995);
    }

    @Execution(ExecutionMode.CONCURRENT)
    @ParameterizedTest
    @EnumSource(Trouble.class)
    void bothCachesCope(Trouble trouble, @TempDir Path folder) throws IOException {
        for (String cache : List.of("path", "link")) {
            Path file = Project.write(
                    folder.resolve(cache + ".yaml"),
                    gridWith(trouble).replace("dsr: true", "dsr: {cache: " + cache + "}"));
            assertThat(deliveryRatio(trouble + " " + cache, file)).isGreaterThan(0.97);
        }
    }

    private static String gridWith(Trouble trouble) throws IOException {
        String lab = Files.readString(GRID);
        if (trouble == Trouble.BAD_SHORT_CUTS) {
            lab = lab.replace(
                    "traffic:",
                    Stream.of("ae", "ei", "ce", "eg", "bd", "bf", "dh", "fh")
                            .map(pair ->
                                    "  - {endpoints: [%c, %c], loss: 60%%}\n".formatted(pair.charAt(0), pair.charAt(1)))
                            .collect(Collectors.joining("", "", "traffic:")));
        } else if (trouble == Trouble.FAILING_RELAYS) {
            lab += IntStream.range(0, 11)
                    .mapToObj(i -> "  - {at: %1$dm, stop: %3$c}\n  - {at: %2$dm, start: %3$c}\n"
                            .formatted(5 + 10 * i, 14 + 10 * i, "ebdfh".charAt(i % 5)))
                    .collect(Collectors.joining("", "events:\n", ""));
        }
        return lab;
    }

    private static double deliveryRatio(String label, Path file) {
        long sent = 0;
        long delivered = 0;
        Duration airtime = Duration.ZERO;
        for (int seed = 1; seed <= SEEDS; seed++) {
            try (Lab lab = Lab.load(file, seed)) {
                LabResults results = lab.run();
                assertThat(results.total().duplicates()).isZero();
                sent += results.total().sent();
                delivered += results.total().delivered();
                airtime = airtime.plus(results.airtime());
            }
        }
        System.out.printf(
                "grid, %s: %d of %d delivered, %d ms of airtime each%n",
                label, delivered, sent, airtime.toMillis() / delivered);
        assertThat(sent).isEqualTo(240L * SEEDS);
        return (double) delivered / sent;
    }
}
