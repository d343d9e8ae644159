package io.pixstack.it.arq;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.config.BadInputException;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.LabResults;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code arq} in node files. In a list of layers {@code #} is the node's number, and {@code @} the other's. */
class ARQLabTest {
    private static final String KISS = "kiss: {tcp: '127.0.0.1:800#', air-rate: 9600}";
    private static final String AX25 = KISS + ", ax25: {callsign: N0CALL-#}";
    private static final String ETHERNET = "ethernet: {device: eth0}";
    private static final String AUTH = "auth: {key: a-key-of-some-length}";
    private static final String LOSSY = "links: [{endpoints: [n1, n2], loss: 10%}]\n";
    private static final String TRAFFIC = """
            traffic:
              - {from: n1, to: n2, size: 4000, every: 30s, start: 1m, count: 10}
              - {from: n2, to: n1, size: 20, every: 11s, start: 1m, count: 30}
            """;

    @TempDir
    private Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                AX25 + ", arq: {}",
                ETHERNET + ", arq: {}",
                ETHERNET + ", " + AUTH + ", arq: {}",
                ETHERNET + ", arq: {}, " + AUTH,
                "udp: {listen: '127.0.0.1:500#', neighbors: ['127.0.0.1:500@']}, arq: {}",
                "udp: {listen: '0.0.0.0:500#', neighbors: ['localhost:500@']}, arq: {}",
                "udp: {listen: '127.0.0.1:500#', neighbors: {10.0.0.@: '127.0.0.1:500@'}}, arq: {}"
            })
    void longDatagramsAndRIPCrossALossyLink(String layers) throws IOException {
        try (Lab lab = load(layers, LOSSY + TRAFFIC)) {
            checkAllArrive(lab);
        }
    }

    @Test
    void itWorksThroughADigipeater() throws IOException {
        String digipeater = node(3, KISS + ", ax25: {callsign: N0CALL-3, digipeat: true}");
        String links = "links: [{endpoints: [n1, n3], loss: 5%}, {endpoints: [n3, n2], loss: 5%}]\n";
        try (Lab lab =
                load(KISS + ", ax25: {callsign: N0CALL-#, via: [N0CALL-3]}, arq: {}", digipeater + links + TRAFFIC)) {
            checkAllArrive(lab);
        }
    }

    @Test
    void theConsoleShowsANeighborThatHasGoneAndChangesTheOptions() throws IOException {
        try (Lab lab = load(AX25 + ", arq: {}", "links: [[n1, n2]]\n")) {
            lab.runFor(Duration.ofMinutes(1));
            assertThat(lab.command("n1", "set l compress false").succeeded()).isTrue();
            long saved = count(lab, "bytes-saved");
            assertThat(lab.command("n1", "ping n2 --count 1 --size 1400").succeeded())
                    .isTrue();
            assertThat(count(lab, "bytes-saved")).isEqualTo(saved);
            lab.runFor(Duration.ofSeconds(10));
            assertThat(lab.command("n1", "show arq").lines())
                    .anyMatch(line -> line.matches("l +N0CALL-2 +idle +0 +0 .*"));

            assertThat(lab.command("n1", "set l retries 1").succeeded()).isTrue();
            lab.stop("n2");
            assertThat(lab.command("n1", "ping n2 --count 1").succeeded()).isFalse();
            lab.runFor(Duration.ofSeconds(20));
            assertThat(count(lab, "unreachable")).isEqualTo(1);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                ETHERNET + ", arq: {mtu: 5000} | 4096",
                ETHERNET + ", arq: {retrys: 3} | retries",
                ETHERNET + ", arq: {}, arq: {} | remove 'arq'",
                KISS + ", ax25: {callsign: N0CALL-#, dsr: true}, arq: {} | remove 'arq'"
            })
    void aBadFileIsRefusedWithTheCure(String layers, String cure) {
        assertThatThrownBy(() -> load(layers, "links: [[n1, n2]]\n").close())
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cure);
    }

    private static void checkAllArrive(Lab lab) {
        LabResults.Traffic total = lab.run().total();

        assertThat(total.delivered()).as("drops %s", total.drops()).isEqualTo(40);
        assertThat(total.duplicates()).isZero();
        assertThat(count(lab, "retransmissions")).isPositive();
        assertThat(lab.command("n1", "show routes").lines()).anyMatch(line -> line.startsWith("10.2.0.0/16"));
    }

    private static long count(Lab lab, String name) {
        return lab.stack("n1").counters().stream()
                .filter(counter ->
                        counter.scope().layer().equals("arq") && counter.name().equals(name))
                .findFirst()
                .orElseThrow()
                .value();
    }

    private Lab load(String layers, String rest) throws IOException {
        String text = "duration: 10m\nnodes:\n" + node(1, layers) + node(2, layers) + rest;
        return Lab.load(Files.writeString(folder.resolve("lab.yaml"), text));
    }

    private static String node(int number, String layers) {
        return """
                  n#:
                    interfaces: {l: {address: 10.0.0.#/24, layers: [%s]}}
                    protocols: [rip: {originate: [10.#.0.0/16]}]
                """.formatted(layers).replace("#", "" + number).replace("@", "" + (3 - number));
    }
}
