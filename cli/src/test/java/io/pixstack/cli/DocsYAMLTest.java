package io.pixstack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.node.file.FileKinds;
import io.pixstack.node.file.YAML;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every YAML block in the README and the docs passes {@code check} and its schema. */
class DocsYAMLTest {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^ *```ya?ml\\b[^\\n]*\\n(.*?)^ *```");
    private static final Pattern KEY_FILE = Pattern.compile("key-file: *\"?[^\\s,}]+");

    private static final Pattern FILE_NAME = Pattern.compile("# (\\S+\\.yaml)\n");

    /** It stands for the top of a clone, where a guide's reader saves each block that starts with a file's name. */
    private static Path top;

    /** It holds the nodes a to d, which the docs' labs name. */
    private static Path mesh;

    private static ExamplesCopy examples;
    private static FileSchema node;
    private static FileSchema lab;

    @BeforeAll
    static void prepare(@TempDir Path folder) throws IOException {
        top = folder;
        examples = new ExamplesCopy(Files.createDirectory(top.resolve("examples")));
        mesh = top.resolve("examples/radio-mesh");
        node = FileSchema.of("node");
        lab = FileSchema.of("lab");
    }

    @AfterAll
    static void close() throws IOException {
        examples.close();
    }

    @TestFactory
    List<DynamicTest> everyBlockIsValid() throws IOException {
        List<Path> pages = new ArrayList<>(ExamplesCopy.filesIn(ExamplesCopy.ROOT.resolve("docs")));
        pages.add(ExamplesCopy.ROOT.resolve("README.md"));
        pages.addAll(examples.files(".*\\.md"));
        List<DynamicTest> tests = new ArrayList<>();
        for (Path page :
                pages.stream().filter(file -> file.toString().endsWith(".md")).toList()) {
            String text = Files.readString(page);
            BLOCK.matcher(text).results().forEach(block -> {
                String place = page.getFileName() + ":"
                        + (text.substring(0, block.start()).lines().count() + 1);
                tests.add(DynamicTest.dynamicTest(
                        place,
                        () -> assertThat(mistakes(block.group(1))).as(place).isEmpty()));
            });
        }
        assertThat(tests).hasSizeGreaterThan(15);
        return tests;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "- kiss: {tpc: \"127.0.0.1:8001\"}",
                "protocols: [ripp]",
                "events: [{at: 1s, stop: z}]",
                "colour: red"
            })
    void completingAFragmentHidesNoMistake(String block) throws IOException {
        assertThat(mistakes(block)).isNotEmpty();
    }

    /** Returns nothing if some completion of the block is valid, and otherwise what is wrong with each. */
    private static List<String> mistakes(String block) throws IOException {
        // A temporary file is for its owner alone, as a key's must be.
        Path key = Files.writeString(Files.createTempFile(mesh, "docs", ".key"), "0123456789abcdef".repeat(4) + "\n");
        Matcher name = FILE_NAME.matcher(block);
        if (name.lookingAt()) {
            Files.writeString(top.resolve(name.group(1)), block);
        }
        List<String> mistakes = new ArrayList<>();
        for (String whole :
                Fragments.completions(KEY_FILE.matcher(block).replaceAll("key-file: " + key.getFileName()))) {
            for (Path folder : List.of(mesh, mesh.getParent(), home(block))) {
                Path file = folder.resolve("block.yaml");
                if (!folder.equals(mesh)) {
                    Files.copy(
                            key,
                            folder.resolve(key.getFileName()),
                            StandardCopyOption.REPLACE_EXISTING,
                            StandardCopyOption.COPY_ATTRIBUTES);
                }
                Invoked check =
                        Invoked.pixstack("check", Files.writeString(file, whole).toString());
                boolean isLab = FileKinds.isLab(YAML.read(file));
                Files.delete(file);
                if (check.status() == 0) {
                    return (isLab ? lab : node).mistakes(whole);
                }
                mistakes.add(check.err());
            }
        }
        return mistakes;
    }

    /** Returns the folder that has the files that a block names: that of the example that it quotes, if any. */
    private static Path home(String block) throws IOException {
        for (Path file : examples.files(".*\\.ya?ml")) {
            if (Files.readString(file).contains(block)) {
                return file.getParent();
            }
        }
        return top;
    }
}
