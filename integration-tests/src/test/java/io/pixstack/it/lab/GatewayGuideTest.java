package io.pixstack.it.lab;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Project;
import io.pixstack.node.lab.Lab;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The gateway in docs/guides/router.md, as written there, between a station two hops out and a router on the LAN. */
class GatewayGuideTest {
    private static final String STATION = """
            {interfaces: {radio: {address: 10.44.0.%1$d/24, layers: [{kiss: {tcp: "127.0.0.1:8001"}},
              {ax25: {callsign: N0CALL-%1$d, dsr: true}}]}}, routes: [{to: 192.0.2.0/24, via: 10.44.0.1}]}
            """;

    @Test
    void theLanLearnsOfTheMeshAndReachesIt(@TempDir Path folder) throws IOException {
        Matcher guide = Pattern.compile("(?s)```yaml\n(# gateway.yaml.*?)```")
                .matcher(Files.readString(Project.ROOT.resolve("docs/guides/router.md")));
        assertThat(guide.find()).isTrue();
        Project.write(folder.resolve("gateway.yaml"), guide.group(1));
        Project.write(folder.resolve("relay.yaml"), STATION.formatted(2));
        Project.write(folder.resolve("far.yaml"), STATION.formatted(3));
        Path file = Project.write(folder.resolve("lab.yaml"), """
                nodes:
                  gateway: gateway.yaml
                  relay: relay.yaml
                  far: far.yaml
                  router:
                    interfaces: {lan: {address: 192.0.2.1/24, layers: [{ethernet: {device: eth0}}]}}
                    protocols: [{rip: {}}]
                links:
                  - endpoints: [router, "gateway:lan"]
                  - endpoints: ["gateway:radio", relay]
                  - endpoints: [relay, far]
                """);

        try (Lab lab = Lab.load(file)) {
            lab.runFor(Duration.ofSeconds(1));

            assertThat(lab.command("router", "ping far --count 2 --size 400 --timeout 5m")
                            .lines())
                    .last()
                    .isEqualTo("2 packets transmitted, 2 received");
        }
    }
}
