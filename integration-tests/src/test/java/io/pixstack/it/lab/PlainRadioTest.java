package io.pixstack.it.lab;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.LabResults;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The lab's accounting through real layers that do not retransmit. */
class PlainRadioTest {
    private static LabResults run(Path folder, String rest) throws IOException {
        String node = """
                  %1$s:
                    interfaces:
                      radio:
                        address: 10.44.0.%2$d/24
                        layers: [kiss: {tcp: "127.0.0.1:800%2$d"}, ax25: {callsign: N0CALL-%2$d}]
                """;
        String text = "duration: 2h\nnodes:\n" + node.formatted("a", 1) + node.formatted("b", 2) + rest;
        try (Lab lab = Lab.load(Files.writeString(folder.resolve("lab.yaml"), text))) {
            return lab.run();
        }
    }

    @Test
    void aLossyLinkIsTheNamedReasonAndARPIsNotRouting(@TempDir Path folder) throws IOException {
        LabResults results = run(folder, """
                links: [{endpoints: [a, b], loss: 20%}]
                traffic: [{from: a, to: b, every: 10s, count: 500}]
                """);

        assertThat(results.total().inFlight()).isZero();
        assertThat(results.total().drops()).doesNotContainKey("lab.unclaimed");
        assertThat(results.total().drops().get("radio.loss")).isBetween(70L, 130L);
        assertThat(results.routingTransmissions()).isZero();
    }

    @Test
    void aFragmentedPacketIsOneDeliveryOverOneHop(@TempDir Path folder) throws IOException {
        LabResults results = run(folder, """
                links: [[a, b]]
                traffic: [{from: a, to: b, size: 600, every: 1m, count: 5}]
                """);

        assertThat(results.total().delivered()).isEqualTo(5);
        assertThat(results.total().duplicates()).isZero();
        assertThat(results.total().meanHops()).hasValue(1);
    }

    @Test
    void anOverloadedSenderLeavesNothingUnexplained(@TempDir Path folder) throws IOException {
        LabResults results = run(folder, """
                links: [[a, b]]
                traffic: [{from: a, to: b, every: 100ms, stop: 2m}]
                events: [{at: 90s, stop: a}]
                """);

        assertThat(results.total().dropped()).isGreaterThan(results.total().delivered());
        assertThat(results.total().inFlight()).isZero();
        assertThat(results.total().drops()).doesNotContainKey("lab.unclaimed");
    }
}
