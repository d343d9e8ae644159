package io.pixstack.node.internal.environment;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.device.DeviceException;
import io.pixstack.node.internal.environment.RecordLines.Commit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordFileTest {
    private static final String VERSION_1 = """
            {"pixstack-records":1}
            {"a":{"text":"één"}}
            {"b":{"text":"two"}}
            {"b":null,"c":{"text":"three\\n"}}
            """;
    private static final Map<String, Map<String, String>> CONTENT =
            Map.of("a", Map.of("text", "één"), "c", Map.of("text", "three\n"));

    private final List<String> warnings = new ArrayList<>();
    private Path file;

    @BeforeEach
    void name(@TempDir Path folder) {
        file = folder.resolve("n.messages.jsonl");
    }

    @Test
    void version1IsWrittenAndReadAsDocumentedWhateverAnEditorDidToIt() throws IOException {
        try (RecordFile records = open()) {
            records.commit(write("a", "één"));
            records.commit(write("b", "two"));
            records.commit(new Commit(Map.of("c", Map.of("text", "three\n")), Set.of("b")));
        }
        assertThat(file).usingCharset(UTF_8).hasContent(VERSION_1);

        for (byte[] saved : List.of(
                VERSION_1.strip().getBytes(UTF_8),
                ("\ufeff" + VERSION_1.replace("\n", " \r\n\r\n")).getBytes(UTF_8),
                ("\ufeff" + VERSION_1).getBytes(UTF_16LE))) {
            Files.write(file, saved);
            assertThat(stored()).isEqualTo(CONTENT);
        }
        assertThat(warnings).isEmpty();
    }

    @Test
    void anyCommitsComeBackAndTheFileStaysSmall() throws IOException {
        Random random = new Random(1);
        Map<String, Map<String, String>> expected = new TreeMap<>();
        for (int run = 0; run < 3; run++) {
            try (RecordFile records = open()) {
                assertThat(records.records()).isEqualTo(expected);
                for (int i = 0; i < 100; i++) {
                    Commit commit = new Commit(
                            Map.of("k\n" + random.nextInt(8), Map.of("text", anyText(random))),
                            Set.of("k\n" + random.nextInt(8)));
                    records.commit(commit);
                    commit.applyTo(expected);
                    assertThat(Files.size(file)).isLessThan(130_000);
                }
            }
        }
        assertThat(stored()).isEqualTo(expected);
        assertThat(warnings).isEmpty();
    }

    @Test
    void aCommitThatACrashCutAtAnyByteIsAbsentAndTheNextIsKept() throws IOException {
        byte[] whole = (VERSION_1 + "{\"a\":null,\"d\":{\"text\":\"vier €\"}}").getBytes(UTF_8);
        for (int length = VERSION_1.getBytes(UTF_8).length; length < whole.length; length++) {
            Files.write(file, Arrays.copyOf(whole, length));
            try (RecordFile records = open()) {
                assertThat(records.records()).isEqualTo(CONTENT);
                records.commit(write("e", "five"));
            }
            assertThat(stored()).containsOnlyKeys("a", "c", "e");
        }
        assertThat(warnings).isEmpty();
    }

    @Test
    void aDamagedLineLosesNoOtherAndTheFileIsKept() throws IOException {
        String damaged = VERSION_1.replace("\"two\"}}", "\0\0\0");
        Files.writeString(file, damaged);
        try (RecordFile records = open()) {
            assertThat(records.records()).isEqualTo(CONTENT);
            records.commit(write("e", "five"));
        }
        assertThat(stored()).containsOnlyKeys("a", "c", "e");
        assertThat(warnings).singleElement().asString().contains("n.messages.jsonl:3: this line is damaged");
        assertThat(Files.readString(file.resolveSibling("n.messages.jsonl.damaged")))
                .isEqualTo(damaged);
    }

    @Test
    void aRestartNeedsNoRoomForACopyOfTheFile() throws IOException {
        for (String leftByACrash : List.of("", "{\"d\":{\"text\":\"longer than the next line")) {
            Files.writeString(file, VERSION_1 + leftByACrash);
            try (RecordFile records = open()) {
                records.commit(write("e", "five"));
            }
            assertThat(Files.readString(file)).isEqualTo(VERSION_1 + "{\"e\":{\"text\":\"five\"}}\n");
        }
    }

    @Test
    void theFileStaysSmallHoweverOftenTheNodeRestarts() throws IOException {
        for (int run = 0; run < 30; run++) {
            try (RecordFile records = open()) {
                records.commit(write("a", "x".repeat(10_000)));
            }
            assertThat(Files.size(file)).isLessThan(90_000);
        }
    }

    @Test
    void aLastLineThatLacksOnlyItsEndIsKept() throws IOException {
        Files.writeString(file, VERSION_1.strip());
        try (RecordFile records = open()) {
            records.commit(write("e", "five"));
        }
        assertThat(stored()).containsOnlyKeys("a", "c", "e");
    }

    @Test
    void damageToTheFirstOrTheLastLineIsToldOfAndLosesNoOther() throws IOException {
        Files.writeString(file, VERSION_1.replace("{\"pixstack", "\0".repeat(10)));
        assertThat(stored()).isEqualTo(CONTENT);
        Files.writeString(file, VERSION_1 + "{\"d\":{\"text\":four}}\n");
        assertThat(stored()).isEqualTo(CONTENT);

        assertThat(warnings)
                .satisfiesExactly(
                        first -> assertThat(first).contains(":1: this line is damaged"),
                        last -> assertThat(last).contains(":5: this line is damaged"));
    }

    @Test
    void aLaterVersionIsRefusedAndLeftAlone() throws IOException {
        String later = VERSION_1.replace(":1}", ":2}");
        Files.writeString(file, later);

        assertThatThrownBy(this::open).isInstanceOf(DeviceException.class).hasMessageContaining("of version 2");
        assertThat(Files.readString(file)).isEqualTo(later);
        Files.writeString(file, VERSION_1);
        assertThat(stored()).isEqualTo(CONTENT);
    }

    @Test
    void aSecondNodeOfTheSameNameIsRefused() {
        try (RecordFile first = open()) {
            first.commit(write("a", "one"));
            assertThatThrownBy(this::open).hasMessageContaining("in use by another node of this name");
        }
        assertThat(stored()).containsOnlyKeys("a");
    }

    @Test
    void aCommitThatFailsChangesNothingAndARemovedFileIsWrittenAgain() throws IOException {
        try (RecordFile records = open()) {
            records.commit(write("a", "one"));
            Files.delete(file);
            Files.createDirectory(file);
            assertThatThrownBy(() -> records.commit(write("b", "two")))
                    .isInstanceOf(DeviceException.class)
                    .hasMessageContaining("n.messages.jsonl cannot be written");
            assertThat(records.records()).containsOnlyKeys("a");

            Files.delete(file);
            records.commit(write("c", "three"));
        }
        assertThat(stored()).containsOnlyKeys("a", "c");
    }

    private RecordFile open() {
        return RecordFile.open(file, warnings::add);
    }

    private Map<String, Map<String, String>> stored() {
        try (RecordFile records = open()) {
            return records.records();
        }
    }

    private static Commit write(String key, String text) {
        return new Commit(Map.of(key, Map.of("text", text)), Set.of());
    }

    /** Lone surrogates and line separators are among its characters. */
    private static String anyText(Random random) {
        StringBuilder text = new StringBuilder();
        random.ints(600, 0, random.nextBoolean() ? 0x100 : 0x10000).forEach(c -> text.append((char) c));
        return text.toString();
    }
}
