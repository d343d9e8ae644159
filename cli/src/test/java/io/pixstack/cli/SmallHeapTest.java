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

/** A file that is past a limit is refused before it can fill a heap of 64 MB. */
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

    private void add(String name, String content, String refusal) throws IOException {
        Path file = Files.writeString(folder.resolve(name), content);
        files.add(file.toString());
        refusals.add(file + refusal);
    }

    private void assertRefused(String... arguments) throws IOException, InterruptedException {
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
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
        } finally {
            process.destroyForcibly();
        }
        assertThat(Files.readString(output)).contains(refusals);
        assertThat(process.exitValue()).isEqualTo(Main.BAD_INPUT);
    }

    private static String each(int count, IntFunction<String> line) {
        return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining());
    }
}
