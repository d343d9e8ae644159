package io.pixstack.it.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Peers;
import io.pixstack.it.Project;
import io.pixstack.it.RadioBench;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** How other people's monitors show a beacon. */
@Execution(ExecutionMode.CONCURRENT)
class BeaconPeersTest {
    private static final Duration PATIENCE = Duration.ofMinutes(3);
    private static final String LINE = "\\(hill\\) Hilltop relay ~1[\\w-]+";

    private static final String NODE = """
            name: hill
            interfaces:
              radio:
                address: 10.44.0.1/24
                layers:
                  - kiss: {tcp: "%s", air-rate: 9600}
                  - ax25: {callsign: N0CALL-1, dsr: true, beacon: {text: Hilltop relay}}
            """;

    @TempDir
    Path folder;

    @Test
    void direWolfPrintsItAsOneLineOfText() {
        try (RadioBench bench = new RadioBench(9600, "A:B")) {
            bench.start(Project.pixstack(
                    "run", Project.write(folder.resolve("hill.yaml"), NODE.formatted(bench.tcp("A")))));

            Child log = bench.start(List.of("tail", "-n", "+1", "-f", bench.log("B")));

            assertThat(log.await("N0CALL-1>BEACON:(.*)", PATIENCE).group(1)).matches(LINE);
        }
    }

    @Test
    void tsharkReadsItAndDireWolfsDecoderFindsNoAPRSReportInIt() {
        Path decoder = Peers.require("decode_aprs", "direwolf");
        Path heard = Project.write(folder.resolve("heard.txt"), "N0CALL-1>BEACON:" + information() + "\n");

        String output = Child.run(PATIENCE, List.of(decoder.toString(), heard.toString()))
                .output();

        assertThat(output).contains("Unknown APRS Data Type Indicator");
    }

    /** Returns the text of a lab's first beacon, as tshark finds it in the capture. */
    private String information() {
        Path tshark = Peers.require("tshark", "tshark");
        Project.write(folder.resolve("hill.yaml"), NODE.formatted("127.0.0.1:8001"));
        Path lab = Project.write(folder.resolve("lab.yaml"), "duration: 30s\nnodes: {hill: hill.yaml}\n");
        Path capture = folder.resolve("air.pcapng");
        Child.Result ran = Child.run(PATIENCE, Project.pixstack("lab", lab, "--pcap", capture));
        assertThat(ran.status()).as(ran.output()).isZero();

        try (Child reader = new Child(List.of(
                tshark.toString(),
                "-r",
                capture.toString(),
                "-T",
                "fields",
                "-e",
                "_ws.col.Source",
                "-e",
                "_ws.col.Destination",
                "-e",
                "ax25.pid",
                "-e",
                "data.data"))) {
            String hex = reader.await("^N0CALL-1\\s+BEACON\\s+0x0*f0\\s+(\\p{XDigit}+)$", PATIENCE)
                    .group(1);
            String text = new String(HexFormat.of().parseHex(hex), StandardCharsets.UTF_8);
            assertThat(text).matches(LINE);
            return text;
        }
    }
}
