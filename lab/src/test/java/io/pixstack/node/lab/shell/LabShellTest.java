package io.pixstack.node.lab.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.Toys;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LabShellTest {
    private final List<String> out = new ArrayList<>();
    private final Lab lab = Toys.lab(Toys.row());
    private final LabShell shell = new LabShell(lab, out::add);

    @Test
    void pingallCountsOrderedPairsAsLinksAndNodesComeAndGo() {
        List.of("pingall", "cut b c", "pingall", "restore c:west b", "stop b", "pingall", "start b", "pingall")
                .forEach(shell::run);

        assertThat(out)
                .filteredOn(line -> line.endsWith("pairs reachable"))
                .containsExactly(
                        "6/6 pairs reachable", "2/6 pairs reachable", "0/6 pairs reachable", "6/6 pairs reachable");
        assertThat(out).contains("c cannot reach a, b");
    }

    @Test
    void timePassesOnlyWhileACommandRuns() {
        assertThat(shell.run("a poke c")).isEqualTo(LabShell.Outcome.SUCCEEDED);
        shell.run("  # a comment");
        shell.run("wait 1m 30s");

        assertThat(lab.elapsed()).isEqualTo(Duration.ofMillis(90_030));
        assertThat(shell.run("q")).isEqualTo(LabShell.Outcome.QUIT);
    }

    @Test
    void aMistakeIsRefusedWithItsCure() {
        assertThatThrownBy(() -> shell.run("poke c")).hasMessageEndingWith("as in 'a poke c'");
        assertThatThrownBy(() -> shell.run("pingal")).hasMessageEndingWith("did you mean 'pingall'?");
        assertThatThrownBy(() -> shell.run("cut a")).hasMessage("usage: cut A B");
        assertThatThrownBy(() -> shell.run("wait")).hasMessageStartingWith("usage: wait T");
        assertThatThrownBy(() -> shell.run("a")).hasMessageContaining("'a help'");
    }

    @Test
    void aNodeMayBeNamedLikeACommand() {
        LabShell other = new LabShell(Toys.lab(Toys.row().replace(" a:", " q:").replace("[a,", "[q,")), out::add);

        assertThat(other.run("q poke c")).isEqualTo(LabShell.Outcome.SUCCEEDED);
        assertThat(other.run("q")).isEqualTo(LabShell.Outcome.QUIT);
    }

    @Test
    void completesNamesVerbsAndEachNodesCommands() {
        assertThat(shell.completions(List.of())).contains("a", "pingall");
        assertThat(shell.completions(List.of("a"))).contains("poke");
        assertThat(shell.completions(List.of("a", "poke"))).containsExactly("a", "b", "c");
    }
}
