package io.pixstack.it.lab;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.it.Project;
import io.pixstack.node.lab.Lab;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BackupRouteTest {
    private static final String NODES = """
            nodes:
              host:
                interfaces: {lan: {address: 10.0.0.9/24, layers: [%1$s]}}
                routes: [{to: default, via: 10.0.0.1}, {to: default, via: 10.0.0.2}]
              first: {interfaces: {lan: {address: 10.0.0.1/24, layers: [%2$s]}, wan: {address: 192.0.2.1/24, layers: [ethernet: {device: w}]}}}
              second: {interfaces: {lan: {address: 10.0.0.2/24, layers: [%3$s]}, wan: {address: 192.0.2.1/24, layers: [ethernet: {device: w}]}}}
            links: [[host, 'first:lan', 'second:lan']]

            """;

    /** In the last case the mesh is IP's. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "ethernet: {device: e%d} | 70",
                "kiss: {serial: t, air-rate: 9600}, ax25: {callsign: N0CALL-%d} | 900",
                "kiss: {serial: t, air-rate: 9600}, ax25: {callsign: N0CALL-%d, dsr: true} | 400",
                "kiss: {serial: t, air-rate: 9600}, ax25: {callsign: N0CALL-%d, dsr: false} | 900"
            })
    void theSecondGatewayStandsInUntilTheFirstIsBack(String layers, int seconds, @TempDir Path folder) {
        String text = NODES.formatted(layers.formatted(9), layers.formatted(1), layers.formatted(2));
        if (layers.contains("dsr: false")) {
            text = text.replace("  routes:", "  protocols: [dsr]\n    routes:")
                    .replace("{interfaces:", "{protocols: [dsr: {interfaces: [lan]}], interfaces:");
        }
        try (Lab lab = Lab.load(Project.write(folder.resolve("lab.yaml"), text))) {
            assertThat(lab.command("host", "ping 192.0.2.1 --count 1").succeeded())
                    .isTrue();
            assertThat(gateway(lab)).isEqualTo("10.0.0.1");

            lab.stop("first");
            lab.command("host", "ping 192.0.2.1 --timeout 5s --interval 5s --count " + seconds / 5);
            for (int minute = 0; minute < 120; minute++) {
                assertThat(gateway(lab)).isEqualTo("10.0.0.2");
                lab.runFor(Duration.ofMinutes(1));
            }
            assertThat(lab.command("host", "ping 192.0.2.1 --count 1").succeeded())
                    .isTrue();

            lab.start("first");
            lab.runFor(Duration.ofSeconds(5L * seconds));
            assertThat(gateway(lab)).isEqualTo("10.0.0.1");
        }
    }

    private static String gateway(Lab lab) {
        return String.valueOf(lab.stack("host")
                .routes()
                .find(IPv4Prefix.DEFAULT)
                .orElseThrow()
                .gateway());
    }
}
