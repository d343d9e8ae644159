package io.pixstack.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The builder's guide shows the examples' own code, which CI compiles and runs. */
class BuildingGuideTest {
    private static final Pattern BLOCK =
            Pattern.compile("^```(java|xml|yaml)\\n(.*?)^```", Pattern.MULTILINE | Pattern.DOTALL);
    private static final Path EXAMPLE = Project.ROOT.resolve("examples/custom-layer");

    @Test
    void everyBlockOfCodeIsFromTheExample() throws IOException {
        String code = unindented(example() + Files.readString(Project.ROOT.resolve("examples/shout/Shout.java")));
        List<String> blocks = BLOCK.matcher(Files.readString(Project.ROOT.resolve("docs/guides/building.md")))
                .results()
                .map(block -> unindented(block.group(2)))
                .toList();
        assertThat(blocks).isNotEmpty();
        assertThat(blocks).filteredOn(block -> !code.contains(block)).isEmpty();
    }

    @Test
    void theLayerIsShort() throws IOException {
        assertThat(Files.readAllLines(EXAMPLE.resolve("src/main/java/org/example/repeat/Repeat.java")))
                .hasSizeLessThan(100);
    }

    @Test
    void theExampleUsesNoInternalPackage() throws IOException {
        assertThat(example()).doesNotContainPattern("io\\.pixstack\\.[\\w.]*internal");
    }

    /** Returns the text of all the example's sources and lab files. */
    private static String example() throws IOException {
        StringBuilder text = new StringBuilder();
        try (Stream<Path> files = Files.walk(EXAMPLE)) {
            for (Path file : files.filter(BuildingGuideTest::isSource).toList()) {
                text.append(Files.readString(file));
            }
        }
        return text.toString();
    }

    private static boolean isSource(Path file) {
        return file.toString().matches(".*\\.(java|xml|yaml)") && !file.startsWith(EXAMPLE.resolve("target"));
    }

    private static String unindented(String text) {
        return text.replaceAll("(?m)^ +", "");
    }
}
