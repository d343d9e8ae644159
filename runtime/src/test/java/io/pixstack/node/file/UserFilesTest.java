package io.pixstack.node.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UserFilesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void everyEncodingAndLineEndGivesTheSameText(String encoding) throws IOException {
        String text = "name: col\u00e9 \ud83d\udce1\n\nlast\n";
        for (String mark : List.of("", "\ufeff")) {
            for (String end : List.of("\n", "\r\n", "\r", "\r\r\n")) {
                Path file = Files.write(
                        folder.resolve("f"), (mark + text.replace("\n", end)).getBytes(Charset.forName(encoding)));

                assertThat(UserFiles.readText(file)).isEqualTo(text);
            }
        }
    }

    @Test
    void aLegacyCodePageIsRefusedAtItsLine() throws IOException {
        Path file = Files.write(folder.resolve("f"), "a\r\nb\r\ncol\u00e9\r\n".getBytes(StandardCharsets.ISO_8859_1));

        assertThatThrownBy(() -> UserFiles.readText(file))
                .hasMessageStartingWith(file + ":3: this line is not valid UTF-8");
    }

    @Test
    void whatIsNoTextFileIsRefusedWithItsCause() throws IOException {
        Path file = Files.write(folder.resolve("node.yaml"), new byte[] {'P', 'K', 3, 4, 0, 0});

        assertThatThrownBy(() -> UserFiles.readText(file)).hasMessageContaining("not a text file");
        assertThatThrownBy(() -> UserFiles.readText(file, 5)).hasMessageContaining("larger than the limit of 5 bytes");
        assertThatThrownBy(() -> UserFiles.readText(folder)).hasMessageContaining("this is a folder");
        assertThatThrownBy(() -> UserFiles.readText(folder.resolve("node.yml")))
                .hasMessageEndingWith("there is no such file; did you mean 'node.yaml'?");
        assertThatThrownBy(() -> UserFiles.readText(folder.resolve("no/node.yaml")))
                .hasMessageContaining("its folder");
    }
}
