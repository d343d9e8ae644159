package io.pixstack.it.filters.capture;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Namespaces;
import io.pixstack.it.Peers;
import io.pixstack.it.Project;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LiveCaptureTest {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    @TempDir
    Path folder;

    @Test
    void tsharkReadsTheFileAndOneAfterAnotherThePipe() {
        String tshark = Peers.require("tshark", "tshark").toString();
        Path pipe = folder.resolve("live");
        try (Namespaces net = new Namespaces("near", "far")) {
            net.veth("near", "lan", "far", "lan");
            net.sh("far", "ip address add 10.0.0.2/24 dev lan && mkfifo " + pipe);
            Child node =
                    net.start("near", Project.pixstack("run", Project.write(folder.resolve("captured.yaml"), """
                    interfaces:
                      lan: {address: 10.0.0.1/24, layers: [{ethernet: {device: lan}}, {capture: {file: lan.pcapng}}, {capture: {file: live}}]}
                    """)));
            node.type("ping 10.0.0.2 --count 100 --interval 100ms");
            for (int reader = 0; reader < 2; reader++) {
                assertThat(Child.run(PATIENCE, List.of(tshark, "-r", pipe.toString(), "-c", "8"))
                                .output())
                        .contains("Echo (ping) reply");
            }
            node.close();
        }
        assertThat(Child.run(
                                PATIENCE,
                                List.of(
                                        tshark,
                                        "-r",
                                        folder.resolve("lan.pcapng").toString()))
                        .output())
                .contains("Who has 10.0.0.2? Tell 10.0.0.1", "Echo (ping) request", "Echo (ping) reply")
                .doesNotContain("Malformed", "damaged");
    }
}
