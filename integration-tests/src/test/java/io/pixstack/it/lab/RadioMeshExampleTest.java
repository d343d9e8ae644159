package io.pixstack.it.lab;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Peers;
import io.pixstack.node.Plugins;
import io.pixstack.node.lab.Happening;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.LabResults;
import io.pixstack.node.lab.report.ResultsJSON;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RadioMeshExampleTest {
    private static final Path EXAMPLE = Path.of("..", "examples", "radio-mesh.yaml");

    private record Run(String json, ByteBuffer capture, long transmissions) {}

    private static Run run(long seed) {
        try (Lab lab = Lab.load(EXAMPLE, seed)) {
            ByteArrayOutputStream capture = new ByteArrayOutputStream();
            lab.captureTo(capture);
            LabResults results = lab.run();
            return new Run(ResultsJSON.of(lab), ByteBuffer.wrap(capture.toByteArray()), results.transmissions());
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void trafficMovesToTheOtherRelayWhenTheOneInUseStops(long seed) {
        Plugins plugins = Plugins.load();
        List<Happening> story = new ArrayList<>();
        try (Lab lab = Lab.load(EXAMPLE, seed, plugins)) {
            lab.addListener(story::add);
            assertThat(lab.warnings()).isEmpty();
            assertThat(lab.run().passed()).isTrue();
        }

        assertThat(story)
                .filteredOn(line -> line.kind() == Happening.Kind.PATH)
                .extracting(Happening::text)
                .anyMatch(text -> text.endsWith("by a > b > c"))
                .endsWith("traffic from a now arrives by a > d > c");
        assertThat(story).extracting(Happening::text).noneMatch(text -> text.contains("N0CALL"));
    }

    @Test
    void theSameSeedGivesTheSameBytesAndAnotherDoesNot() {
        Run first = run(7);

        assertThat(run(7)).isEqualTo(first);
        assertThat(run(8).capture()).isNotEqualTo(first.capture());
    }

    @Test
    void aProgramCanDriveIt() {
        try (Lab lab = Lab.load(EXAMPLE, 7)) {
            lab.runFor(Duration.ofMinutes(3));
            lab.cut("a", "b");

            assertThat(lab.command("a", "ping c --count 5").succeeded()).isTrue();
            assertThat(lab.reaches("c", "a")).isTrue();
            lab.stop("d");
            assertThat(lab.reaches("c", "a")).isFalse();
        }
    }

    @Test
    void tsharkReadsEveryFramesSenderAddressesAndPID(@TempDir Path folder) throws IOException, InterruptedException {
        Path tshark = Peers.require("tshark", "tshark");
        Run run = run(1);
        ByteBuffer bytes = run.capture();
        byte[] capture = new byte[bytes.remaining()];
        bytes.get(capture);
        Path file = Files.write(folder.resolve("mesh.pcapng"), capture);

        Process reader = new ProcessBuilder(
                        tshark.toString(),
                        "-r",
                        file.toString(),
                        "-T",
                        "fields",
                        "-E",
                        "separator=/s",
                        "-e",
                        "frame.interface_name",
                        "-e",
                        "_ws.col.Source",
                        "-e",
                        "_ws.col.Destination",
                        "-e",
                        "ax25.pid")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        List<String> frames = new String(reader.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                .lines()
                .toList();

        assertThat(reader.waitFor()).isZero();
        assertThat(frames)
                .hasSize((int) run.transmissions())
                .allMatch(frame -> frame.matches("[a-d]:radio N0CALL-[1-4] (N0CALL-[1-4]|CQ(-0)?) 0xc[79]"))
                // A relayed request names the packet's ends, and a burst the two neighbours.
                .anyMatch(frame -> frame.matches("b:radio N0CALL-1 CQ(-0)? 0xc9"))
                .contains("b:radio N0CALL-2 N0CALL-3 0xc7", "d:radio N0CALL-4 N0CALL-3 0xc7");
    }
}
