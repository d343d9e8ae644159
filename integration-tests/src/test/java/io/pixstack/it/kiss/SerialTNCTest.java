package io.pixstack.it.kiss;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Peers;
import io.pixstack.it.Project;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A whole node on a serial line, with a pseudo-terminal or mkiss for its TNC. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SerialTNCTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    @TempDir
    Path folder;

    @Test
    void twoInterfacesShareOneLineAndNoOtherPortIsTouched() throws Exception {
        Path link = folder.resolve("tnc");
        Path file = Project.write(folder.resolve("n.yaml"), """
                interfaces:
                  vhf: {layers: [{kiss: {serial: %1$s, txdelay: 1, startup: "ON", startup-delay: 10ms, shutdown: "\\xc0\\xff\\xc0"}}, {ax25: {callsign: N0CALL-1}}]}
                  uhf: {layers: [{kiss: {serial: %1$s2, txdelay: 2, port: 1}}, {ax25: {callsign: N0CALL-2}}]}
                """.formatted(link));
        Files.createSymbolicLink(folder.resolve("tnc2"), link);
        Path opened = folder.resolve("opened");
        List<String> traced = new ArrayList<>(List.of(
                Peers.require("strace", "strace").toString(),
                "-f",
                "--seccomp-bpf",
                "-e",
                "trace=%file",
                "-o",
                opened.toString()));
        traced.addAll(Project.pixstack("run", "--no-socket", file));
        try (PseudoTNC tnc = new PseudoTNC(link);
                Child node = new Child(traced)) {
            assertThat(tnc.read(10)).isEqualTo("4f4e" + "c00101c0" + "c01102c0");
            node.type("monitor --count 1");
            for (int tries = 0; tries < 500 && !node.transcript().contains(" in "); tries++) {
                tnc.write("c01082a0a4a64040e09c60868298986703f041c0");
                Thread.sleep(20);
            }
            node.type("stats");

            assertThat(node.finish(PATIENCE).output()).contains(" uhf in ").doesNotContain("other-port", "WARN");
            assertThat(tnc.read(3)).isEqualTo("c0ffc0");
            assertThat(Files.readAllLines(opened))
                    .filteredOn(call ->
                            call.contains("/dev/pts/") || call.contains("/dev/ttyS") || call.contains("/sys/class/tty"))
                    .isNotEmpty()
                    .allMatch(call -> call.contains("/dev/pts/"));
        }
    }

    @Test
    void aSignalStillSendsTheShutdownString() throws Exception {
        Path link = folder.resolve("tnc");
        Path file = Project.write(
                folder.resolve("n.yaml"),
                "interfaces: {r: {layers: [{kiss: {serial: %s, txdelay: 1, shutdown: BYE}}]}}".formatted(link));
        try (PseudoTNC tnc = new PseudoTNC(link)) {
            try (Child node = new Child(Project.pixstack("run", "--no-socket", file))) {
                node.type("li");
                node.await(" up", PATIENCE);
            }
            assertThat(tnc.read(7)).isEqualTo("c00101c0" + "425945");
        }
    }
}
