package io.pixstack.cli;

import static io.pixstack.cli.Invoked.pixstack;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@SuppressWarnings("NullAway.Init") // JUnit sets the fields
class LabReportTest {
    private static final String NODE = """
            interfaces: {r: {address: 10.0.0.%d/24, layers: [kiss: {tcp: "127.0.0.1:8001"}, ax25: {callsign: N0CALL-%<d, dsr: true}]}}
            """;
    private static final String PAIR = """
            duration: 5m
            nodes: {a: a.yaml, b: b.yaml}
            links: [{endpoints: [a, b], loss: 20%}]
            traffic: [{from: a, to: b, every: 20s, jitter: 5s}]
            """;

    @TempDir
    Path folder;

    private Path report;

    @BeforeEach
    void writeTheLab() throws IOException {
        Files.writeString(folder.resolve("a.yaml"), NODE.formatted(1));
        Files.writeString(folder.resolve("b.yaml"), NODE.formatted(2));
        Files.writeString(folder.resolve("lab.yaml"), PAIR);
        report = folder.resolve("report.html");
    }

    private Invoked lab(Object... options) {
        return pixstack(Stream.concat(Stream.of("lab", folder.resolve("lab.yaml")), Stream.of(options))
                .map(Object::toString)
                .toArray(String[]::new));
    }

    @Test
    void aReportChangesNothingThatTheLabPrints() {
        assertThat(lab("--json", "--report", report)).isEqualTo(lab("--json"));
        assertThat(lab("--report", report)).isEqualTo(lab());
        assertThat(report).content(UTF_8).startsWith("<!DOCTYPE html>").doesNotContain(folder.toString());
    }

    @Test
    void theSameSeedGivesTheSameBytes() {
        lab("--report", report);
        lab("--report", folder.resolve("again.html"));
        assertThat(report).hasSameBinaryContentAs(folder.resolve("again.html"));
    }

    @ParameterizedTest
    @CsvSource({
        "missing/report.html, no such file or folder",
        "., this is a folder",
        "lab.yaml, the lab reads this file",
        "b.yaml, the lab reads this file"
    })
    void aBadPathIsRefusedBeforeTheRun(String name, String cause) {
        Invoked refused = lab("--report", folder.resolve(name));
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains(cause);
        assertThat(refused.out()).isEmpty();
        assertThat(folder.resolve("lab.yaml")).hasContent(PAIR);
        assertThat(folder.resolve("b.yaml")).hasContent(NODE.formatted(2));
    }

    @Test
    void theCaptureNeedsAFileOfItsOwn() {
        Invoked refused = lab("--report", report, "--pcap", folder.resolve("./report.html"));
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("--pcap names this file too");
        assertThat(report).doesNotExist();
    }

    @Test
    void aRunThatDoesNotFinishLeavesTheEarlierReport() throws IOException {
        Files.writeString(report, "earlier");
        assertThat(lab("--report", report, "--pcap", folder.resolve("missing/capture"))
                        .status())
                .isEqualTo(2);
        assertThat(report).hasContent("earlier");
        assertThat(folder).isDirectoryNotContaining("glob:**.tmp");
    }

    @Test
    void aFailedExpectationIsReported() throws IOException {
        Files.writeString(folder.resolve("lab.yaml"), PAIR + "expect: {delivered: 1000}\n");
        assertThat(lab("--report", report).status()).isEqualTo(1);
        assertThat(report).content(UTF_8).contains("{\"met\":false,\"text\":\"delivered at least 1000");
    }

    @Test
    void aShellSessionIsReported() {
        byte[] session = "wait 1m\ncut a b\ncut b a\nwait 1h\nrestore b a\nstop b\n".getBytes(UTF_8);
        Invoked.withInput(
                session, "lab", folder.resolve("lab.yaml").toString(), "--shell", "--report", report.toString());
        assertThat(report)
                .content(UTF_8)
                .contains(
                        "\"duration\":3660000000",
                        "\"cuts\":[[60000000,3660000000,[0,1]]]",
                        "\"stops\":[[3660000000,null,[1]]]");
    }
}
