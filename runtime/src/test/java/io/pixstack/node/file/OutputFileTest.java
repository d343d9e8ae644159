package io.pixstack.node.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFileTest {
    @Test
    void aGrowingFileMayBeALinkToOneThatIsNotThereYet(@TempDir Path here) throws IOException {
        Path link = Files.createSymbolicLink(here.resolve("latest"), here.resolve("first"));

        OutputFile.checkGrowing(link, "--pcap", "lab", List.of()).open().close();

        assertThat(here.resolve("first")).isRegularFile();
    }

    @Test
    void aWriteThatFailsHalfWayLeavesTheOldFileAndNoOther(@TempDir Path folder) throws IOException {
        Path path = Files.writeString(folder.resolve("report.html"), "earlier");
        OutputFile file = OutputFile.check(path, "--report", "lab", List.of());
        assertThatThrownBy(() -> file.write(out -> {
                    out.write('x');
                    throw new IOException("the disk is full");
                }))
                .hasMessage("the disk is full");
        assertThat(path).hasContent("earlier");
        assertThat(folder.toFile().list()).containsExactly("report.html");
    }

    @Test
    void aLinkStaysALinkAndDoesNotHideAnInput(@TempDir Path folder) throws IOException {
        Path target = Files.writeString(folder.resolve("target"), "earlier");
        Path link = Files.createSymbolicLink(folder.resolve("link"), target);
        assertThatThrownBy(() -> OutputFile.check(link, "--report", "lab", List.of(target)))
                .hasMessageContaining("the lab reads this file");
        OutputFile.check(link, "--report", "lab", List.of()).write(out -> out.write('x'));
        assertThat(link).isSymbolicLink();
        assertThat(target).hasContent("x");
    }
}
