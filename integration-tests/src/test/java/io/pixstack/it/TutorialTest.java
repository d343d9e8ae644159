package io.pixstack.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The tutorial shows the example's own code, which CI compiles and runs. */
class TutorialTest {
    private static final Pattern BLOCK =
            Pattern.compile("^```(java|xml|yaml)\\n(.*?)^```", Pattern.MULTILINE | Pattern.DOTALL);
    private static final Path EXAMPLE = Project.ROOT.resolve("examples/custom-layer");

    @Test
    void everyBlockOfCodeIsFromTheExample() throws IOException {
        StringBuilder example = new StringBuilder(Files.readString(EXAMPLE.resolve("pom.xml")));
        example.append(Files.readString(EXAMPLE.resolve("lab.yaml")));
        try (Stream<Path> files = Files.walk(EXAMPLE.resolve("src"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                example.append(Files.readString(file));
            }
        }
        String code = unindented(example.toString());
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

    private static String unindented(String text) {
        return text.replaceAll("(?m)^ +", "");
    }
}
