package io.pixstack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a heap of 64 MB does with large files. */
class SmallHeapTest {
    @TempDir
    Path folder;

    private final List<String> files = new ArrayList<>();
    private final List<String> refusals = new ArrayList<>();

    @Test
    void checkRefusesEachKindOfFile() throws Exception {
        String flow =
                "set udp_(@) [new Agent/UDP]\nset null_(@) [new Agent/Null]\nset cbr_(@) [new Application/Traffic/CBR]\n";
        add("deep.yaml", "- ".repeat(4_000_000), ":1: values are nested more than 50");
        add("values.yaml", "- 1\n".repeat(1_000_000), ":1000000: the file holds more than 1000000 values");
        add(
                "aliases.yaml",
                "- &a0 {a: 1}\n" + each(30, i -> "- &a" + (i + 1) + " {a: *a" + i + ", b: *a" + i + "}\n"),
                ":19: the file holds more than 1000000 values");
        add("word.yaml", "name: \u0101" + "a".repeat(8_000_000), ":1: a word or a comment here is longer");
        add("deep.json", "{\"networks\":" + "[".repeat(50), ":1: this is nested more than 50");
        add("values.json", "{\"networks\":[" + "1,".repeat(2_000_000), ":1: the file holds more than 1000000 values");
        add(
                "crowd.json",
                "{\"nodes\":[{\"name\":\"a\",\"type\":\"host\"}],\"networks\":[{\"links\":[" + "1,".repeat(1000)
                        + "1]}]}",
                ":1: with these 1001 nodes");
        add("lines.lnx", "h 1\n" + "a\n".repeat(4_000_000), ":100001: this is past the limit of 100000 lines");
        add("words.lnx", "a ".repeat(4_000_000), ":1: 'a a a");
        add("nodes.net", each(60_537, i -> "node n" + i + " h\n"), ":60537: there is no UDP port left");
        add(
                "flows.tcl",
                each(100_001, i -> flow.replace("@", Integer.toString(i))),
                ":300003: this is past the limit of 100000 flows");

        assertRefused("check");
    }

    @Test
    void aMergeRefusesAHugeFileUnread() throws Exception {
        add("huge.csv", "", ": this file is larger than the limit of 128 MiB");
        try (RandomAccessFile sparse =
                new RandomAccessFile(folder.resolve("huge.csv").toFile(), "rw")) {
            sparse.setLength(129 << 20);
        }

        assertRefused("sweep", "--merge");
    }

    @Test
    void checkBuildsATopologysNodesOneAtATime() throws Exception {
        add(
                "line.net",
                each(4001, i -> "node n" + i + " localhost\n") + each(4000, i -> "n" + i + " <-> n" + (i + 1) + "\n"),
                "");

        Invoked result = run("check");

        assertThat(result.err()).isEmpty();
        assertThat(result.out().lines().limit(2))
                .endsWith("lab of 4001 nodes, 4000 links, 0 flows and 0 events, for 30s");
    }

    @ParameterizedTest
    @ValueSource(strings = {"lab --json", "sweep --seeds 2"})
    void runningOutOfMemoryIsExplainedOnStandardErrorAlone(String command) throws Exception {
        add("large.yaml", "field: {nodes: 10000, grid: {}}\n", "");

        Invoked result = run(command.split(" ", -1));

        assertThat(result.err()).matches("pixstack: out of memory: .* JAVA_OPTS=-Xmx1\\d\\dm, .*\n");
        assertThat(result.out()).isEmpty();
        assertThat(result.status()).isEqualTo(3);
    }

    private void add(String name, String content, String refusal) throws IOException {
        Path file = Files.writeString(folder.resolve(name), content);
        files.add(file.toString());
        refusals.add(file + refusal);
    }

    private void assertRefused(String... arguments) throws IOException, InterruptedException {
        Invoked result = run(arguments);

        assertThat(result.err()).contains(refusals);
        assertThat(result.status()).isEqualTo(Main.BAD_INPUT);
    }

    private Invoked run(String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx64m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(List.of(arguments));
        command.addAll(files);
        Path output = folder.resolve("output");
        Process process = new ProcessBuilder(command)
                .redirectError(folder.resolve("errors").toFile())
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
        } finally {
            process.destroyForcibly();
        }
        return new Invoked(process.exitValue(), Files.readString(output), Files.readString(folder.resolve("errors")));
    }

    private static String each(int count, IntFunction<String> line) {
        return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining());
    }
}
