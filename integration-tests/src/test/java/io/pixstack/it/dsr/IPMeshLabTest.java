package io.pixstack.it.dsr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.plugin.Table;
import io.pixstack.dsr.DSRModule;
import io.pixstack.it.Child;
import io.pixstack.it.Project;
import io.pixstack.node.lab.Lab;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** DSR at the IP layer, from node files: several interfaces, unlike links, and the world outside. */
class IPMeshLabTest {
    @TempDir
    Path folder;

    @Test
    void routesCrossInterfacesAndARelayFragmentsForTheRadio() {
        try (Lab lab = lab(
                """
                a: {interfaces: {w: %s}, protocols: [{dsr: {prefixes: [10.0.0.0/8]}}]}
                b: {interfaces: {w: %s, r: %s}, protocols: [{dsr: {prefixes: [10.0.0.0/8]}}]}
                c: {interfaces: {r: %s}, protocols: [{dsr: {prefixes: [10.0.0.0/8]}}]}
                d: {interfaces: {r: %s}, protocols: [{dsr: {prefixes: [10.0.0.0/8]}}]}
                """.formatted(wire("10.1.0.1", 1, 2), wire("10.1.0.2", 2, 1), radio(2), radio(3), radio(4)),
                "[a, 'b:w']",
                "['b:r', c]",
                "[c, d]")) {
            assertThat(lab.command("a", "ping d --count 2 --size 1000 --timeout 5m")
                            .lines())
                    .last()
                    .isEqualTo("2 packets transmitted, 2 received");
            assertThat(lab.command("d", "show dsr-routes").lines())
                    .anyMatch(line -> line.contains("10.2.0.4 > 10.2.0.3 > 10.2.0.2 > 10.1.0.2 > 10.1.0.1"));
            assertThat(lab.command("a", "ping 10.2.0.2 --count 1 --size 1000").succeeded())
                    .isTrue();
            assertThat(lab.command("b", "ping d --count 1 --timeout 5m").succeeded())
                    .isTrue();
            assertThat(String.join("\n", lab.command("d", "traceroute a").lines()))
                    .containsSubsequence("10.2.0.3", "10.2.0.2", "10.1.0.1");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aGatewayJoinsTheMeshToARipNetwork(boolean external) {
        try (Lab lab = lab(
                """
                a: {interfaces: {r: %2$s}, protocols: [{dsr: {external-networks: %1$s}}]}
                b: {interfaces: {r: %3$s}, protocols: [{dsr: {external-networks: %1$s}}]}
                gate: {interfaces: {r: %4$s, w: %5$s}, protocols: [{dsr: {interfaces: [r], external-networks: %1$s}}, {rip: {interfaces: [w]}}]}
                router: {interfaces: {w: %6$s, x: %7$s}, protocols: [{rip: {}}]}
                host: {interfaces: {x: %8$s}, routes: [{to: 0.0.0.0/0, via: 10.3.0.1}]}
                """.formatted(
                                external,
                                radio(1),
                                radio(2),
                                radio(3),
                                wire("10.1.0.1", 1, 2),
                                wire("10.1.0.2", 2, 1),
                                wire("10.3.0.1", 3, 4),
                                wire("10.3.0.2", 4, 3)),
                "[a, b]",
                "[b, 'gate:r']",
                "['gate:w', 'router:w']",
                "['router:x', host]")) {
            assertThat(lab.command("host", "ping a --count 2 --timeout 3m").succeeded())
                    .isEqualTo(external);
            assertThat(lab.command("b", "ping 10.3.0.1 --count 1").succeeded()).isEqualTo(external);
        }
    }

    @Test
    void theConsoleSetsFlagsAndReportsAnAbsentNode() {
        try (Lab lab = lab("""
                a: {interfaces: {w: %s}, protocols: [{dsr: {}}]}
                b: {interfaces: {w: %s}, protocols: [{dsr: {}}]}
                """.formatted(wire("10.1.0.1", 1, 2), wire("10.1.0.2", 2, 1)), "[a, b]")) {
            assertThat(lab.command("a", "set dsr salvaging off").lines()).containsExactly("dsr salvaging is false");
            assertThatThrownBy(() -> lab.command("a", "set dsr queue-for-broken-link on"))
                    .hasMessageContaining("needs salvaging");
            assertThat(lab.command("a", "ping 10.1.0.9 --count 1").lines())
                    .anyMatch(line -> line.toLowerCase(Locale.ROOT).contains("host unreachable"));
            for (Table table : DSRModule.TABLES) {
                assertThat(lab.command("a", "show " + table.name()).lines().get(0))
                        .startsWith(table.columns().get(0));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"none, false, false", "packets, true, false", "trace, true, true"})
    void eachDebugLevelLogsMore(String level, boolean packets, boolean decisions) {
        String nodes = """
                a: {interfaces: {w: %s}, protocols: [{dsr: {debug: %s}}]}
                b: {interfaces: {w: %s}, protocols: [{dsr: {}}]}
                """.formatted(wire("10.1.0.1", 1, 2), level, wire("10.1.0.2", 2, 1));

        String output = Child.run(
                        Duration.ofMinutes(1), Project.pixstack("lab", file(nodes, "[a, b]"), "--duration", "1s"))
                .output();

        assertThat(output.contains("10.1.0.1 sends packet") && output.contains("10.1.0.1 hears packet"))
                .as(output)
                .isEqualTo(packets);
        assertThat(output.contains("10.1.0.1 asks its neighbours for 10.1.0.2")).isEqualTo(decisions);
    }

    @Test
    void debuggingChangesNothingOfTheRun() {
        Path examples = Project.ROOT.resolve("examples/manet");
        List<String> results = Stream.of("none", "packets")
                .map(level -> {
                    List<String> command = new ArrayList<>(
                            List.of("env", "JAVA_OPTS=-Dorg.slf4j.simpleLogger.log.io.pixstack.dsr=off"));
                    command.addAll(Project.pixstack(
                            "lab",
                            "--json",
                            "--duration",
                            "60s",
                            "--set",
                            "dsr.debug=" + level,
                            "--movement",
                            examples.resolve("move-p0-a.tcl"),
                            "--traffic",
                            examples.resolve("cbr-a.tcl")));
                    return Child.run(Duration.ofMinutes(2), command).output();
                })
                .toList();

        assertThat(results.get(0)).contains("routing").isEqualTo(results.get(1));
    }

    private Lab lab(String nodes, String... links) {
        Lab lab = Lab.load(file(nodes, links));
        lab.runFor(Duration.ofSeconds(1));
        return lab;
    }

    private Path file(String nodes, String... links) {
        String joined =
                Stream.of(links).map(link -> "  - {endpoints: " + link + "}\n").collect(Collectors.joining());
        return Project.write(folder.resolve("lab.yaml"), "nodes:\n" + nodes.indent(2) + "links:\n" + joined);
    }

    private static String wire(String address, int port, int peer) {
        return "{address: %s/24, layers: [{udp: {listen: '127.0.0.1:600%d', neighbors: ['127.0.0.1:600%d']}}]}"
                .formatted(address, port, peer);
    }

    private static String radio(int number) {
        return "{address: 10.2.0.%1$d/24, layers: [{kiss: {tcp: '127.0.0.1:8001', air-rate: 9600}}, {ax25: {callsign: N0CALL-%1$d}}]}"
                .formatted(number);
    }
}
