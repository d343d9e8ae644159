package io.pixstack.it.operating;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Namespaces;
import io.pixstack.it.Project;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A node goes on, and stops when told, whatever becomes of those who should be reading it. */
class UnwatchedNodeTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    @TempDir
    Path folder;

    /** The second runtime lacks all that a node can do without. */
    @ParameterizedTest
    @CsvSource({"signal, -Xmx64m", "q, '--limit-modules java.base,java.logging,java.management'"})
    void withBothItsPipesFull(String end, String javaOptions) throws Exception {
        try (Namespaces net = new Namespaces("host")) {
            Path socket = folder.resolve("s");
            Path file = Project.write(folder.resolve("n.yaml"), """
                    interfaces:
                      w: {address: 10.0.0.1/24, layers: [udp: {listen: '127.0.0.1:5001', neighbors: {}}]}
                      r: {layers: [kiss: {tcp: '127.0.0.1:8001'}]}
                    """);
            // The absent TNC brings a warning at once, and cat has filled the pipe by then.
            List<String> command = new ArrayList<>(List.of(
                    "ip",
                    "netns",
                    "exec",
                    net.fullName("host"),
                    "env",
                    "JAVA_OPTS=" + javaOptions,
                    "sh",
                    "-c",
                    "timeout 0.2 cat /dev/zero; exec \"$@\"",
                    "sh"));
            command.addAll(Project.pixstack("run", "--no-console", "--verbose", "--socket", socket, file));
            Process node = new ProcessBuilder(command).redirectErrorStream(true).start();
            try {
                for (int tries = 0;
                        ctl(socket, "send", "10.0.0.1", "for standard output").status() != 0;
                        tries++) {
                    assertThat(tries).isLessThan(60);
                }
                assertThat(ctl(socket, "ping", "10.0.0.1", "--count", "1").output())
                        .endsWith("1 received");

                if (end.equals("q")) {
                    assertThat(ctl(socket, "q").status()).isZero();
                } else {
                    node.toHandle().destroy();
                }

                assertThat(node.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
                assertThat(node.exitValue()).isZero();
            } finally {
                node.destroyForcibly();
            }
        }
    }

    private static Child.Result ctl(Path socket, String... words) {
        List<String> command = new ArrayList<>(Project.pixstack("ctl", "--socket", socket));
        command.addAll(List.of(words));
        return Child.run(PATIENCE, command);
    }
}
