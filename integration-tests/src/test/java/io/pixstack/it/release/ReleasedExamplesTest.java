package io.pixstack.it.release;

import static io.pixstack.it.release.Build.NEW;
import static io.pixstack.it.release.Build.RELEASED;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The release's own example files, on the new build. */
class ReleasedExamplesTest {
    /** A change to a protocol draws other random numbers, so a run may be a little less lucky than the release's. */
    private static final double SHARE_OF_RELEASED_DELIVERIES = 0.95;

    private final Path examples = Release.root().resolve("examples");

    @Execution(ExecutionMode.CONCURRENT)
    @Test
    void everyFilePassesCheck() throws IOException {
        // The custom layer's folder is a Maven project, which has a test of its own below.
        List<Path> files = find("(?!custom-layer/).*");

        String output =
                NEW.output(Stream.concat(Stream.of("check"), files.stream()).toArray());

        assertThat(files).allSatisfy(file -> assertThat(output).contains(file + ": ok"));
        assertThat(output).doesNotContain("warning");
    }

    /** The node files in {@code radio-mesh/} run as these labs' nodes. */
    @Execution(ExecutionMode.CONCURRENT)
    @Test
    void everyLabWithTrafficDelivers() throws IOException {
        for (Path lab : find("(?!keynet-radio)[^/]*\\.yaml")) {
            assertDeliversAsReleased(lab);
        }
    }

    @Execution(ExecutionMode.CONCURRENT)
    @Test
    void theNetworkOfKeysCarriesItsMessage() {
        assertThat(NEW.output("lab", examples.resolve("keynet-radio.yaml")))
                .contains("From e (signed): Hello from the far end");
    }

    @Execution(ExecutionMode.CONCURRENT)
    @Test
    void everyNodeOfTheRingReachesEveryOther() {
        assertThat(NEW.answer(
                        "pingall\nwest send east 0 round the ring\nwait 1s",
                        "lab",
                        examples.resolve("lnx/ring.net"),
                        "--shell"))
                .contains("20/20 pairs reachable", "payload        : round the ring");
    }

    @Execution(ExecutionMode.CONCURRENT)
    @Test
    void everyMovingFieldDelivers() throws IOException {
        Path traffic = examples.resolve("manet/cbr-a.tcl");
        for (Path movement : find("manet/move-.*")) {
            assertDeliversAsReleased("--movement", movement, "--traffic", traffic, "--duration", "60s");
        }
    }

    @Execution(ExecutionMode.CONCURRENT)
    @Test
    void theFieldThatSetdestWroteDelivers(@TempDir Path folder) {
        assertDeliversAsReleased(Project.write(
                folder.resolve("lab.yaml"), """
                duration: 100s
                field: {movement: '%s'}
                traffic: [{random-flows: 10, every: 1s}]
                """.formatted(examples.resolve("manet/setdest-real-10n-100s.tcl"))));
    }

    @Execution(ExecutionMode.CONCURRENT)
    @Test
    void everyCalibrationDelivers() throws IOException {
        for (Path movement : find("manet/calibration/.*-move\\.tcl")) {
            Path traffic =
                    movement.resolveSibling(movement.getFileName().toString().replace("-move", "-cbr"));
            assertDeliversAsReleased("--movement", movement, "--traffic", traffic, "--duration", "20s");
        }
    }

    /** The lab loses a fifth of its frames, and expects what only a working {@code repeat} delivers. */
    @Execution(ExecutionMode.CONCURRENT)
    @Test
    void aPluginThatWasCompiledAgainstTheReleaseWorks() {
        Path example = examples.resolve("custom-layer");
        assertDeliversAsReleased(example.resolve("lab.yaml"), "--plugin", example.resolve("target/repeat.jar"));
    }

    /** Runs a lab on both builds. The exit status covers the file's own expectations. */
    private static void assertDeliversAsReleased(Object... arguments) {
        Object[] command =
                Stream.concat(Stream.of("lab", "--json"), Stream.of(arguments)).toArray();
        Map<?, ?> released = RELEASED.json(command);
        Map<?, ?> now = NEW.json(command);

        String lab = List.of(arguments).toString();
        assertThat(number(now, "delivered"))
                .as("packets delivered in %s", lab)
                .isPositive()
                .isGreaterThanOrEqualTo(SHARE_OF_RELEASED_DELIVERIES * number(released, "delivered"));
        assertThat((List<?>) now.get("expectations"))
                .as("expectations in %s", lab)
                .hasSameSizeAs((List<?>) released.get("expectations"));
        assertThat(keys(now)).as("keys of --json in %s", lab).containsAll(keys(released));
    }

    private static double number(Map<?, ?> results, String key) {
        return ((Number) results.get(key)).doubleValue();
    }

    /** Returns the keys of the totals and of the flows. */
    private static Set<String> keys(Map<?, ?> results) {
        Set<String> keys = new TreeSet<>();
        results.keySet().forEach(key -> keys.add(key.toString()));
        for (Object flow : (List<?>) results.get("flows")) {
            ((Map<?, ?>) flow).keySet().forEach(key -> keys.add("flows." + key));
        }
        return keys;
    }

    /** Returns the files whose path within the examples matches. There must be some. */
    private List<Path> find(String regex) throws IOException {
        try (Stream<Path> all = Files.walk(examples)) {
            List<Path> files = all.filter(Files::isRegularFile)
                    .filter(file -> examples.relativize(file).toString().matches(regex))
                    .sorted()
                    .toList();
            assertThat(files).as(regex).isNotEmpty();
            return files;
        }
    }
}
