package io.pixstack.api.file;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DraftTest {
    @TempDir
    Path folder;

    @Test
    void aSweepTakesOnlyAbandonedDrafts() throws IOException {
        Files.writeString(folder.resolve("identity1234567890123456789.tmp"), "secret");
        Files.writeString(folder.resolve("identity2.tmp"), "a user's own");
        Path locked = folder.resolve("identity9876543210987654321.tmp");
        try (Draft own = Draft.create(folder, "identity", true);
                FileChannel other = FileChannel.open(locked, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            other.lock();

            Draft.sweep(folder, "identity");

            assertThat(folder.toFile().list())
                    .containsExactlyInAnyOrder(
                            "identity2.tmp",
                            locked.getFileName().toString(),
                            own.path().getFileName().toString());
        }
        Draft.sweep(folder, "identity");
        assertThat(folder.toFile().list()).containsExactly("identity2.tmp");
    }
}
