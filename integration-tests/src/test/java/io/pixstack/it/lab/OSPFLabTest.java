package io.pixstack.it.lab;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Project;
import io.pixstack.node.lab.Lab;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OSPFLabTest {
    @TempDir
    Path folder;

    @Test
    void madridReachesBerlinThroughBarcelonaAndThenRoundTheNorth() {
        try (Lab lab = Lab.load(Project.ROOT.resolve("examples/seven-cities.yaml"))) {
            lab.runFor(Duration.ofSeconds(10));
            assertThat(output(lab, "Madrid", "traceroute Berlin"))
                    .containsSubsequence("Barcelona", "Berlin")
                    .doesNotContain("Lund");
            assertThat(output(lab, "Madrid", "show ospf-map --graphviz"))
                    .startsWith("digraph")
                    .contains("\"Barcelona\" -> \"Berlin\" [label=\"10 in use\"];");
            lab.runFor(Duration.ofSeconds(20));
            assertThat(output(lab, "Madrid", "traceroute Berlin"))
                    .containsSubsequence("Stockholm", "Lund", "Gothenburg", "Berlin")
                    .doesNotContain("Barcelona");
            assertThat(lab.run().total().delivered()).isEqualTo(5);
        }
    }

    @Test
    void itCrossesUDPLinksAndRadiosThatDoNotAllHearEachOtherAndBringsInRIP() {
        String radio =
                "r: {address: 10.44.0.%1$d/24, layers: [{kiss: {tcp: '127.0.0.1:800%1$d', air-rate: 9600}}, {ax25: {callsign: N0CALL-%1$d}}]}";
        String udp =
                "w: {address: 10.%1$d.0.%2$d/30, layers: [{udp: {listen: '127.0.0.1:5%1$d0%2$d', neighbors: {10.%1$d.0.%3$d: '127.0.0.1:5%1$d0%3$d'}}}]}";
        Path file = Project.write(folder.resolve("lab.yaml"), """
                nodes:
                  a: {interfaces: {%s}, protocols: [ospf]}
                  b: {interfaces: {%s, %s}, protocols: [ospf]}
                  c: {interfaces: {%s}, protocols: [ospf]}
                  d: {interfaces: {%s, %s}, protocols: [{ospf: {interfaces: [r], redistribute: [rip, connected]}}, {rip: {interfaces: [w], originate: 0.0.0.0/0}}]}
                  e: {interfaces: {%s}, protocols: [{rip: {originate: 192.0.2.0/24}}]}
                links: [[a, 'b:w'], ['b:r', c], [c, 'd:r'], ['d:w', e]]
                """.formatted(
                        udp.formatted(1, 1, 2),
                        udp.formatted(1, 2, 1),
                        radio.formatted(1),
                        radio.formatted(2),
                        radio.formatted(3),
                        udp.formatted(2, 1, 2),
                        udp.formatted(2, 2, 1)));
        try (Lab lab = Lab.load(file)) {
            lab.runFor(Duration.ofMinutes(3));

            assertThat(output(lab, "a", "lr")).contains("192.0.2.0/24", "10.44.0.3/32");
            assertThat(lab.reaches("a", "e")).isTrue();
        }
    }

    private static String output(Lab lab, String node, String command) {
        return String.join("\n", lab.command(node, command).lines());
    }
}
