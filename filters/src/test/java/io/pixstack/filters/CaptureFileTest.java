package io.pixstack.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Message;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.file.Pcapng;
import io.pixstack.sim.kit.TestStack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CaptureFileTest {
    private static final byte[] HEADING = Pcapng.section();
    private static final byte[] BLOCK = Pcapng.packet(0, 0, Message.allocate(68));

    @TempDir
    Path folder;

    @Test
    void aFullFileIsSetAsideAndARestartAddsToTheNewOne() {
        Path file = folder.resolve("radio.pcapng");
        write(file, 15);
        write(file, 1);

        assertThat(folder.resolve("radio.pcapng.1")).hasSize(HEADING.length + 10L * BLOCK.length);
        assertThat(file).hasSize(2L * HEADING.length + 6L * BLOCK.length);
    }

    @Test
    void aFileThatWasCutShortIsSetAsideAndAnotherKindIsLeftAlone() throws IOException {
        Path cut = Files.write(
                folder.resolve("cut"),
                Message.of(HEADING).append(BLOCK).truncate(70).toBytes());
        Path notes = Files.writeString(folder.resolve("notes"), "my notes");
        write(cut, 1);

        assertThat(cut).hasSize(HEADING.length + BLOCK.length);
        assertThat(folder.resolve("cut.1")).hasSize(70);
        assertThatThrownBy(() -> write(notes, 1))
                .isInstanceOf(DeviceException.class)
                .hasMessageContaining("another name");
        assertThat(notes).hasContent("my notes");
    }

    private static void write(Path file, int blocks) {
        try (CaptureFile capture = CaptureFile.open(new TestStack().context(), file, HEADING, 1000)) {
            IntStream.range(0, blocks).forEach(i -> capture.send(Device.ONLY_PEER, Message.of(BLOCK)));
        }
    }
}
