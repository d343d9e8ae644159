package io.pixstack.it.joining;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.it.Project;
import io.pixstack.node.Node;
import io.pixstack.node.NodeConsole;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.YAML;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.file.LabOverrides;
import io.pixstack.node.lab.shell.LabShell;
import io.pixstack.sim.LinkQuality;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.media.Media;
import io.pixstack.sim.media.MediumObserver;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A lab's consoles know every node, so most of these tests build nodes that know only what they hear. */
class CallsignTest {
    private static final Plugins PLUGINS = Plugins.load();
    private static final String BEACON = "dsr: true, beacon: {every: 10m}";

    private final VirtualTime time = new VirtualTime();
    private final Media media = new Media(time, 1, new MediumObserver() {});
    private final List<Node> nodes = new ArrayList<>();
    private final List<String> lines = new ArrayList<>();

    @AfterEach
    void close() {
        nodes.forEach(Node::close);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ping n0call-3 --count 1", "traceroute N0CALL-3", "send N0Call-3 hello"})
    void aStationIsAskedForItsAddressOnce(String command) {
        line("dsr: true", "home", "hill", "valley");

        assertThat(run(command)).isTrue();
        assertThat(lines).first().asString().startsWith("Asking N0CALL-3 for its address");

        assertThat(run("ping n0call-3 --count 1")).isTrue();
        assertThat(lines).first().isEqualTo("PING 10.44.0.3 (N0CALL-3): 56 bytes of data");
    }

    @ParameterizedTest
    @ValueSource(strings = {"dsr: true", "dsr: false"})
    void anAbsentStationIsAClearFailure(String options) {
        line(options, "home", "hill");

        assertThat(run("ping K1ABC")).isFalse();
        assertThat(lines).last().asString().startsWith("No answer from K1ABC; check the callsign");

        assertThat(run("send 10.44.0.9 hello")).isFalse();
        assertThat(lines)
                .containsExactly("Not sent: 10.44.0.9 does not answer; to keep trying, and to get a receipt, use msg");

        assertThat(run("send 10.44.0.2 hello")).isTrue();
        assertThat(lines).containsExactly("Sent 5 bytes");
    }

    @Test
    void aLookupThatHasFailedSendsNoMore() {
        line("dsr: true", "home", "hill");
        assertThat(run("ping K1ABC")).isFalse();
        lines.clear();

        var unused = new NodeConsole(nodes.get(0)).run("monitor", lines::add);
        time.advance(Duration.ofMinutes(20));

        assertThat(lines).noneMatch(line -> line.contains("K1ABC"));
    }

    @Test
    void aRadioThatIsDownIsNotBlamedOnTheStation() {
        line("dsr: true", "home", "hill");
        run("down radio");

        assertThat(run("ping N0CALL-2")).isFalse();
        assertThat(lines).singleElement().asString().contains("no radio is up");
    }

    @Test
    void aLabOutlivesMoreTextsThanCanWait(@TempDir Path folder) {
        String events = "events:\n" + "  - {at: 1s, node: s0, run: send 10.44.0.9 hello}\n".repeat(300);
        Club club = new Club(1200).station("N0CALL-1", "10.44.0.1/24").station("N0CALL-2", "10.44.0.2/24");
        try (Lab lab = club.line().with(events).start(folder, 1)) {
            lab.runFor(Duration.ofMinutes(20));

            assertThat(lab.command("s0", "send s1 hello").succeeded()).isTrue();
        }
    }

    @Test
    void textForAKnownStationThatHasGoneIsNotSent() {
        line("dsr: true", "home", "hill");
        run("send N0CALL-2 hello");
        time.advance(Duration.ofMinutes(1));
        media.setCut(media.portsOf("home").get(0), media.portsOf("hill").get(0), true);

        assertThat(run("send N0CALL-2 hello")).isFalse();
        assertThat(lines).singleElement().asString().startsWith("Not sent").contains("10.44.0.2 (N0CALL-2)");
    }

    @Test
    void theRosterGivesNamesAndCompletions() {
        line(BEACON, "home", "hill", "valley");
        time.advance(Duration.ofMinutes(30));

        assertThat(run("ping Valley --count 1")).isTrue();
        assertThat(lines).first().asString().startsWith("PING 10.44.0.3 (N0CALL-3)");
        assertThat(new NodeConsole(nodes.get(0)).completions(List.of("ping"))).contains("N0CALL-3", "valley");
        assertThatThrownBy(() -> run("ping vally")).hasMessageContaining("did you mean 'valley'");
    }

    @Test
    void aNameNeverHidesACallsignOrAnAddress() {
        line(BEACON, "home", "N0CALL-3", "10.44.0.2", "K1ABC");
        time.advance(Duration.ofMinutes(40));

        run("ping N0CALL-3 --count 1");
        assertThat(lines).first().asString().startsWith("PING 10.44.0.3");
        run("ping 10.44.0.2 --count 1");
        assertThat(lines).first().asString().startsWith("PING 10.44.0.2");
        assertThat(run("ping K1ABC --count 1")).isFalse();
    }

    @Test
    void aCallsignFollowsItsStationToANewAddress() {
        line("dsr: true", "home", "hill");
        run("ping N0CALL-2 --count 1");

        nodes.get(1).stack().interfaces().get(0).setAddress(InterfaceAddress.parse("10.44.0.20/24"));
        time.advance(Duration.ofMinutes(1));

        assertThat(run("ping N0CALL-2 --count 1")).isTrue();
        assertThat(lines).first().asString().startsWith("PING 10.44.0.20 (N0CALL-2)");
    }

    @Test
    void anInterruptedCommandDoesNotRunWhenTheAnswerComes() {
        line("dsr: true", "home", "hill");
        CompletableFuture<?> running = new NodeConsole(nodes.get(0)).run("ping N0CALL-2", lines::add);
        time.advance(Duration.ofMillis(10));

        running.cancel(false);
        time.advance(Duration.ofMinutes(5));

        assertThat(lines).singleElement().asString().startsWith("Asking N0CALL-2");
    }

    @ParameterizedTest
    @CsvSource({
        "dsr, 10.0.0.3, true",
        "dsr, 10.0.0.9, false",
        "aodv, 10.0.0.3, true",
        "aodv, 10.0.0.9, false",
        "ip, 10.0.0.2, true",
        "ip, 10.0.0.9, false"
    })
    void sendKnowsWhetherARouteWasFound(String protocol, String to, boolean sent, @TempDir Path folder) {
        String node = "  %s: {protocols: [" + protocol
                + "], interfaces: {lan: {address: 10.0.0.%d/24, layers: [ethernet: {device: e}]}}}\n";
        String text = "nodes:\n" + node.formatted("a", 1) + node.formatted("b", 2) + node.formatted("c", 3)
                + "links: [[a, b], [b, c]]";
        try (Lab lab = Lab.load(Project.write(folder.resolve("lab.yaml"), text))) {
            lab.runFor(Duration.ofMinutes(1));
            Lab.Reply reply = lab.command("a", "send " + to + " hello");

            assertThat(reply.succeeded()).isEqualTo(sent);
            assertThat(reply.lines()).singleElement().asString().contains(sent ? "Sent 5 bytes" : "does not answer");
        }
    }

    @Test
    void aFixedMeshSendsNothingForJoining(@TempDir Path folder) {
        Club club = new Club(1200);
        for (int i = 1; i <= 6; i++) {
            club.station("N0CALL-" + i, "10.44.0." + i + "/24", ", beacon: {every: 10m}");
        }
        club.grid(3, 10).with("traffic: [{random-flows: 4, every: 5m, jitter: 1m}]\nduration: 6h\n");
        try (Lab lab = club.start(folder, 3)) {
            lab.run();

            assertThat(lab.counters().total("arp.requests-sent")).isPositive();
            assertThat(lab.counters().total("arp.clash-reports-sent")).isZero();
            assertThat(lab.counters().total("arp.inverse-requests-sent")).isZero();
        }
    }

    @Test
    void routesByCallsignOutliveAChoiceOfProtocols(@TempDir Path folder) {
        Path file = Project.write(folder.resolve("lab.yaml"), """
                nodes:
                  a:
                    interfaces: {radio: {address: auto, layers: [kiss: {serial: t}, ax25: {callsign: N0CALL-1}]}}
                    routes: [{to: default, via: N0CALL-2}]
                  b:
                    interfaces: {radio: {address: 10.44.0.2/16, layers: [kiss: {serial: t}, ax25: {callsign: N0CALL-2}]}}
                links: [[a, b]]
                """);
        try (Lab lab = Lab.of(LabOverrides.parse(List.of("protocols=ip")).read(file, PLUGINS), PLUGINS)) {
            lab.runFor(Duration.ofMinutes(2));

            assertThat(lab.command("a", "lr").lines()).anyMatch(line -> line.matches("0.0.0.0/0 +10.44.0.2 .*"));
        }
    }

    @Test
    void aLabTakesACallsignForANode(@TempDir Path folder) {
        Club club = new Club(1200).station("N0CALL", "auto").station("N0CALL-1", "auto");
        try (Lab lab = club.allInRange().start(folder, 1)) {
            LabShell shell = new LabShell(lab, lines::add);

            assertThat(shell.run("n0call-1 ping n0call-0 --count 1")).isEqualTo(LabShell.Outcome.SUCCEEDED);
            assertThat(lines).anyMatch(line -> line.contains("bytes from 10.44.182.147 (s0)"));
            assertThat(shell.completions(List.of("s0", "ping"))).contains("s1", "N0CALL-1");
            assertThatThrownBy(() -> shell.run("s0 ping K1ABC"))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("is neither an address nor a node");

            shell.run("cut n0call N0CALL-1:radio");
            assertThat(lab.reaches("N0CALL", "N0CALL-1")).isFalse();
        }
    }

    /** Starts N0CALL-1 at 10.44.0.1, N0CALL-2 at 10.44.0.2 and so on, each in range of the next. */
    private void line(String options, String... names) {
        for (String name : names) {
            int number = nodes.size() + 1;
            String file =
                    "interfaces: {radio: {address: 10.44.0.%d/24, layers: [kiss: {serial: t}, ax25: {callsign: N0CALL-%d, %s}]}}"
                            .formatted(number, number, options);
            nodes.add(Node.build(
                    NodeSpec.parse(YAML.parse(file, name), name, PLUGINS),
                    PLUGINS,
                    new SimulatedEnvironment(time, number).setDevices(media.devicesOf(name))));
        }
        for (int i = 1; i < names.length; i++) {
            media.link(
                    List.of(
                            media.portsOf(names[i - 1]).get(0),
                            media.portsOf(names[i]).get(0)),
                    LinkQuality.PERFECT);
        }
        time.advance(Duration.ofSeconds(1));
    }

    private boolean run(String command) {
        lines.clear();
        CompletableFuture<NodeConsole.Outcome> result = new NodeConsole(nodes.get(0)).run(command, lines::add);
        assertThat(time.advanceUntil(result::isDone, Duration.ofMinutes(15))).isTrue();
        return result.join() == NodeConsole.Outcome.SUCCEEDED;
    }
}
