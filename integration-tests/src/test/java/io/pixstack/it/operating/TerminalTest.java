package io.pixstack.it.operating;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Peers;
import io.pixstack.it.Project;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Both consoles prompt and complete words when a person types at them. */
class TerminalTest {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    @TempDir
    Path folder;

    @Test
    void aLabsShell() {
        assertCompletes(
                "lab> ",
                "let time pass",
                onTerminal("lab", "--shell", Project.ROOT.resolve("examples/radio-mesh.yaml")));
    }

    @Test
    void aNodesConsoleOnASerialLineWhichReportsNoSize() {
        Path file = Project.write(folder.resolve("hilltop.yaml"), """
                interfaces:
                  radio: {layers: [kiss: {serial: '%s'}]}
                """.formatted(folder.resolve("absent")));

        assertCompletes("hilltop> ", "Lists the interfaces", onTerminalOf(0, 0, "run", "--no-socket", file));
    }

    /** Starts {@code ./pixstack} on a pseudo-terminal. */
    static Child onTerminal(Object... arguments) {
        return onTerminalOf(50, 200, arguments);
    }

    private static Child onTerminalOf(int rows, int columns, Object... arguments) {
        String script = Peers.require("script", "bsdutils").toString();
        String command = Project.pixstack(arguments).stream()
                .map(word -> "'" + word.replace("'", "'\\''") + "'")
                .collect(joining(" ", "stty rows " + rows + " cols " + columns + "; exec ", ""));
        return new Child(List.of("env", "TERM=xterm", script, "-qec", command, "/dev/null"));
    }

    private static void assertCompletes(String prompt, String help, Child terminal) {
        try (terminal) {
            terminal.type("hel\t");
            terminal.await(help, PATIENCE);
            terminal.type("q");

            Child.Result result = terminal.finish(PATIENCE);

            assertThat(result.output()).contains(prompt);
            assertThat(result.status()).isZero();
        }
    }
}
