package io.pixstack.api.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecretTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void aKeyIsTheSameHoweverItsFileWasSaved(String encoding) throws IOException {
        for (String key : List.of("cl\u00e9 du r\u00e9seau", "k".repeat(1024))) {
            for (String form : List.of("@", "\ufeff@\r\n", "@ \r\n", "\n\t@\u00a0\n \n", "@\r\r\n\032")) {
                assertThat(read(form.replace("@", key).getBytes(encoding)).bytes())
                        .asString(UTF_8)
                        .isEqualTo(key);
            }
        }
    }

    @Test
    void aRefusalNamesTheFileAndNotTheKey() {
        assertRefused(" \n".getBytes(UTF_8), "is empty");
        assertRefused("sesame\nsesame\n".getBytes(UTF_8), "has several lines");
        assertRefused("sesame\u00e9".getBytes(ISO_8859_1), "is not text");
        assertRefused("sesame".repeat(200).getBytes(UTF_8), "is too long");
        assertRefused("sesame\u20ac".repeat(2000).getBytes(UTF_8), "is too long");
    }

    private void assertRefused(byte[] content, String cause) {
        assertThatThrownBy(() -> read(content))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("mesh.key", cause)
                .hasMessageNotContaining("sesame");
    }

    private Secret read(byte[] content) throws IOException {
        return Secret.FROM_FILE.parse(
                Files.write(folder.resolve("mesh.key"), content).toString());
    }
}
