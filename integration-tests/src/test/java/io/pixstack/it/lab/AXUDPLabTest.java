package io.pixstack.it.lab;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.LabResults;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AXUDPLabTest {
    @ParameterizedTest
    @CsvSource({"false, b, 1ms", "false, b, 300ms", "true, c, 1ms", "true, c, 300ms"})
    void theDefaultTimersSuitTheInternet(boolean dsr, String to, String delay, @TempDir Path folder)
            throws IOException {
        String node = """
                  %1$s:
                    interfaces:
                      internet:
                        address: 10.45.0.%2$d/24
                        layers:
                          - axudp: {listen: "127.0.0.1:1009%2$d", neighbors: {%3$s}}
                          - ax25: {callsign: N0CALL-%2$d, dsr: %4$s}
                """;
        String text = "nodes:\n"
                + node.formatted("a", 1, peer(2), dsr)
                + node.formatted("b", 2, peer(1) + ", " + peer(3), dsr)
                + node.formatted("c", 3, peer(2), dsr)
                + """
                links: [{endpoints: [a, b], delay: %1$s}, {endpoints: [b, c], delay: %1$s}]
                traffic: [{from: a, to: %2$s, every: 2s, start: 1s, count: 100}]
                """.formatted(delay, to);

        try (Lab lab = Lab.load(Files.writeString(folder.resolve("lab.yaml"), text))) {
            LabResults results = lab.run();

            assertThat(results.total().delivered()).isEqualTo(100);
            assertThat(results.total().duplicates()).isZero();
            // One request and one reply, over two hops. A timer that ran out early would add to them.
            assertThat(results.routingTransmissions()).isEqualTo(dsr ? 4 : 0);
        }
    }

    private static String peer(int number) {
        return "N0CALL-%1$d: '127.0.0.1:1009%1$d'".formatted(number);
    }
}
