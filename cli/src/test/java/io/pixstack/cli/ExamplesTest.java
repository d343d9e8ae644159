package io.pixstack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.node.file.FileKinds;
import io.pixstack.node.file.YAML;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.function.ThrowingConsumer;
import org.junit.jupiter.api.io.TempDir;

/** Runs whatever is under examples/. Node files are only checked, since they name real devices. */
class ExamplesTest {
    private static ExamplesCopy examples;

    @BeforeAll
    static void copy(@TempDir Path folder) throws IOException {
        examples = new ExamplesCopy(folder);
    }

    @AfterAll
    static void close() throws IOException {
        examples.close();
    }

    @TestFactory
    Stream<DynamicTest> everyYAMLFileFitsItsSchemaAndEveryLabMeetsItsExpectations() throws IOException {
        FileSchema node = FileSchema.of("node");
        FileSchema lab = FileSchema.of("lab");
        return each(".*\\.ya?ml", file -> {
            boolean isLab = FileKinds.isLab(YAML.read(file));
            assertThat((isLab ? lab : node).mistakes(Files.readString(file)))
                    .as("%s", file)
                    .isEmpty();
            assertQuietSuccess("check", file.toString());
            if (isLab) {
                assertQuietSuccess("lab", file.toString());
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> everyTopologyRuns() throws IOException {
        return each(".*\\.(net|json)", file -> assertQuietSuccess("lab", file.toString()));
    }

    @TestFactory
    Stream<DynamicTest> everyScenarioFileIsValid() throws IOException {
        return each(".*\\.(tcl|lnx)", file -> assertQuietSuccess("check", file.toString()));
    }

    @TestFactory
    Stream<DynamicTest> everyMovementCarriesItsTraffic() throws IOException {
        return each(".*move.*\\.tcl", file -> {
            Path traffic = file.resolveSibling(file.getFileName().toString().replaceFirst("move(-p[0-9]+)?", "cbr"));
            Invoked run = Invoked.pixstack(
                    "lab",
                    "--movement",
                    file.toString(),
                    "--traffic",
                    traffic.toString(),
                    "--duration",
                    "20s",
                    "--json");
            assertThat(run.status()).as(run.err()).isZero();
            assertThat(run.out()).containsPattern("\"delivered\" ?: ?[1-9]");
        });
    }

    private static Stream<DynamicTest> each(String regex, ThrowingConsumer<Path> test) throws IOException {
        List<Path> files = examples.files(regex);
        assertThat(files).isNotEmpty();
        return DynamicTest.stream(files.stream(), file -> file.getFileName().toString(), test);
    }

    private static void assertQuietSuccess(String... arguments) {
        Invoked result = Invoked.pixstack(arguments);
        assertThat(result.err()).as(String.join(" ", arguments)).isEmpty();
        assertThat(result.status()).as(result.out()).isZero();
    }
}
