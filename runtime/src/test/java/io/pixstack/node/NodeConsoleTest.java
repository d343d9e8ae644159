package io.pixstack.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.device.Device;
import io.pixstack.node.NodeConsole.Outcome;
import io.pixstack.node.console.ConsoleCommand;
import io.pixstack.sim.SimulatedEnvironment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NodeConsoleTest {
    private final Toys toys = new Toys();
    private final Node node = toys.build(NodeTest.FILE);
    private final NodeConsole console = new NodeConsole(node);
    private final List<String> output = new ArrayList<>();

    private CompletableFuture<Outcome> start(NodeConsole on, String line) {
        output.clear();
        CompletableFuture<Outcome> result = on.run(line, output::add);
        toys.time.advance(Duration.ZERO);
        return result;
    }

    private List<String> run(String line) {
        assertThat(start(console, line)).isCompletedWithValue(Outcome.SUCCEEDED);
        return output;
    }

    @Test
    void downAndUpTakeAnInterfaceAndItsRoutesAwayAndBack() {
        assertThat(run("down radio")).containsExactly("radio is down");
        assertThat(run("li"))
                .containsExactly(
                        "interface  state  address      link-address  mtu  load-percent",
                        "radio      down   10.0.0.1/24  -             96   -");
        assertThat(run("lr")).hasSize(1);
        assertThat(run("UP radio")).containsExactly("radio is up");
        assertThat(run("lr"))
                .containsExactly(
                        "destination  gateway     interface  origin     metric",
                        "0.0.0.0/0    10.0.0.254  radio      static     0",
                        "10.0.0.0/24  -           radio      connected  0");
    }

    @Test
    void anEnabledInterfaceWaitsForItsCarrier() {
        NodeConsole bare = new NodeConsole(toys.build("interfaces: {w: {layers: [wire: {port: p}]}}"));

        assertThat(start(bare, "up w")).isCompleted();
        assertThat(output).containsExactly("w is enabled, but has no carrier");
        toys.devices.get(1).carrierChanged(true);
        assertThat(start(bare, "li")).isCompleted();
        assertThat(output.get(1)).startsWith("w          up");
    }

    @Test
    void showListsAndAlignsTables() {
        assertThat(run("show")).startsWith("table       holds").contains("paths       routes through the mesh");
        assertThat(run("show paths --json"))
                .containsExactly(
                        "[",
                        "  {\"interface\":\"radio\",\"target\":\"far\\u001Baway\",\"route\":[\"a\",\"b\"],\"age\":1.500}",
                        "]");
        assertThat(run("show paths"))
                .containsExactly("interface  target       route  age", "radio      far\\x1baway  a > b  1.5s");
    }

    @Test
    void setReadsAndChangesOptionsByAnyUniqueEnding() {
        assertThat(run("set radio mesh.max-hops 4")).containsExactly("radio tag.mesh.max-hops is 4");
        assertThat(run("set radio max-hops")).containsExactly("radio tag.mesh.max-hops is 4");
        run("set radio peers [x, y]");
        run("set net ttl 0x10");
        assertThat(run("set"))
                .containsExactly(
                        "where  option             value",
                        "radio  tag.mesh.max-hops  4",
                        "radio  tag.mesh.peers     [x, y]",
                        "net    ttl                16");
    }

    @Test
    void statsLeavesOutZerosUnlessAsked() {
        node.stack().context().forLayer("net").dropReason("no-route").count();
        node.stack().context().forLayer("net").counter("idle");

        assertThat(run("stats")).containsExactly("layer  counter            count", "net    dropped: no-route  1");
        assertThat(run("stats --all")).hasSize(3);
    }

    @Test
    void aProvidersCommandGetsNamesAndItsTextAsTypedAndItsOutputIsEscaped() {
        assertThat(run("  say  hill two  spaces\tand \033[2J"))
                .containsExactly("10.0.0.1 hill two  spaces\tand \\x1b[2J");
        assertThat(run("help say")).containsExactly("say ADDRESS TEXT [--loud]", " ".repeat(20) + "Prints its text");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            sho                  | unknown command 'sho'; did you mean 'show'?
            li radio             | li takes no arguments
            down                 | usage: down INTERFACE
            down raido           | unknown interface 'raido'; did you mean 'radio'?
            show path            | this node has no table 'path'; did you mean 'paths'?
            set radio max-hop 2  | did you mean 'max-hops'?
            set radio max-hops 0 | write a whole number from 1 to 9
            set radio peers [x   | the closing ']' is missing
            set lan              | no interface or protocol named 'lan'
            say 10.0.0 hello     | '10.0.0'
            """)
    void aBadLineFailsWithItsCure(String line, String message) {
        assertThatThrownBy(start(console, line)::join)
                .cause()
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void blankLinesAndCommentsDoNothingAndQuitIsLeftToTheCaller() {
        assertThat(run(" ")).isEmpty();
        assertThat(run("# li")).isEmpty();
        assertThat(start(console, "exit")).isCompletedWithValue(Outcome.QUIT);
    }

    @Test
    void aCommandEndsWhenItsLayerSaysSo() {
        CompletableFuture<Outcome> result = start(console, "hang");

        assertThat(result).isNotDone();
        toys.hanging.get(0).complete(false);
        toys.time.advance(Duration.ZERO);
        assertThat(result).isCompletedWithValue(Outcome.FAILED);
    }

    @Test
    void cancellingReachesTheLayerAsAnEventOfTheStack() {
        start(console, "hang").cancel(false);

        assertThat(toys.hanging.get(0)).isNotDone();
        toys.time.advance(Duration.ZERO);
        assertThat(toys.hanging.get(0)).isCancelled();
    }

    @Test
    void closingTheNodeCancelsItsCommandsAndRefusesNewOnes() {
        CompletableFuture<Outcome> result = start(console, "hang");

        node.close();

        assertThat(result).isCancelled();
        assertThat(toys.hanging.get(0)).isCancelled();
        assertThat(start(console, "li")).isCompletedExceptionally();
    }

    @Test
    void completesEachWord() {
        assertThat(console.completions(List.of())).contains("li", "say", "q");
        assertThat(console.completions(List.of("down"))).containsExactly("radio");
        assertThat(console.completions(List.of("show"))).containsExactly("counters", "interfaces", "paths", "routes");
        assertThat(console.completions(List.of("set", "net"))).containsExactly("ttl");
        assertThat(console.completions(List.of("say"))).containsExactly("hill");
        assertThat(console.completions(List.of("say", "hill"))).containsExactly("--loud");
        assertThat(console.completions(List.of("nonsense"))).isEmpty();
    }

    @Test
    void anotherDialectReplacesEveryCommand() {
        Dialect terse = new Dialect() {
            @Override
            public String name() {
                return "terse";
            }

            @Override
            public String summary() {
                return "one command";
            }

            @Override
            public List<ConsoleCommand> commands(Node owner, List<ConsoleCommand> present) {
                return List.of(ConsoleCommand.immediate("who", "", 0, 0, "", line -> line.println(owner.name())));
            }
        };
        NodeConsole other = new NodeConsole(Node.build(
                node.spec(),
                node.plugins().with(terse),
                new SimulatedEnvironment(toys.time, 1).setDevices((context, spec, listener) -> Device.inert())));

        assertThat(start(other, "li")).isCompletedExceptionally();
        assertThat(start(other, "who")).isCompleted();
        assertThat(output).containsExactly("hill");
    }
}
