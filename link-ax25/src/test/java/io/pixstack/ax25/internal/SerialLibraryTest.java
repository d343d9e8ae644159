package io.pixstack.ax25.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

@EnabledOnOs(OS.LINUX)
class SerialLibraryTest {
    @Test
    void theNativeCodeComesFromAPrivateFileThatIsThenDeleted() throws IOException {
        SerialLibrary.load();

        assertThat(Files.readAllLines(Path.of("/proc/self/maps")))
                .filteredOn(line -> line.contains("libjSerialComm"))
                .isNotEmpty()
                .allMatch(line -> line.contains("/pixstack-serial") && line.endsWith("(deleted)"));
    }
}
