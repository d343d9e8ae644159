package io.pixstack.node.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.config.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LineReaderTest {
    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void everyEncodingAndLineEndGivesTheSameLines(String encoding) throws IOException {
        for (String mark : List.of("", "\ufeff")) {
            for (String end : List.of("\n", "\r\n", "\r", "\r\r\n")) {
                String text = mark + "col\u00e9\n\nb\n\n\n" + mark + "\ud83d\udce1\032";

                assertThat(lines(text.replace("\n", end).getBytes(encoding)))
                        .containsExactly("col\u00e9", "", "b", "", "", "\ud83d\udce1");
            }
        }
    }

    @Test
    void aBadLineIsRefusedByItsNumberAndLosesOnlyItself() throws IOException {
        byte[] script = "# col\u00e9\r\ncol\u00e9 1\r\na\0b\r\n123456789\r\n12345678".getBytes(ISO_8859_1);

        assertThat(lines(script))
                .satisfiesExactly(
                        line -> assertThat(line).startsWith("# col"),
                        line -> assertThat(line).startsWith("f:2: this line is not valid UTF-8"),
                        line -> assertThat(line).startsWith("f:3: this is not a text file"),
                        line -> assertThat(line).startsWith("f:4: this line is longer than the limit of 8"),
                        line -> assertThat(line).isEqualTo("12345678"));
    }

    @Test
    @Timeout(20)
    void aLineIsGivenWithoutAWaitForTheNext() throws IOException {
        try (PipedOutputStream typed = new PipedOutputStream()) {
            LineReader reader = new LineReader(new PipedInputStream(typed), "f", 8);
            typed.write("q\r".getBytes(UTF_8));

            assertThat(reader.next()).hasValue("q");
        }
    }

    @Test
    @Timeout(20)
    void aBlankFirstLineIsGivenAtOnceAndALineEndIsNotMoreInput() throws IOException {
        try (PipedOutputStream typed = new PipedOutputStream()) {
            LineReader reader = new LineReader(new PipedInputStream(typed), "f", 8);
            typed.write('\n');
            assertThat(reader.nextText()).hasValue("");

            typed.write("a\r\nb\r\n".getBytes(UTF_8));
            assertThat(reader.nextText()).hasValue("a");
            assertThat(reader.hasMore()).isTrue();
            assertThat(reader.nextText()).hasValue("b");
            assertThat(reader.hasMore()).isFalse();
        }
    }

    @Test
    void aBlankLastLineCounts() throws IOException {
        assertThat(lines("a\r\r".getBytes(UTF_8))).containsExactly("a", "");
    }

    /** Gives a refusal's message in place of its line. */
    private static List<String> lines(byte[] bytes) throws IOException {
        LineReader reader = new LineReader(new ByteArrayInputStream(bytes), "f", 8);
        List<String> lines = new ArrayList<>();
        while (true) {
            try {
                Optional<String> line = reader.next();
                if (line.isEmpty()) {
                    return lines;
                }
                lines.add(line.get());
            } catch (BadInputException e) {
                lines.add(String.valueOf(e.getMessage()));
            }
        }
    }
}
