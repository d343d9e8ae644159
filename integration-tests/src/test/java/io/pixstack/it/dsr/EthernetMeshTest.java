package io.pixstack.it.dsr;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Namespaces;
import io.pixstack.it.Peers;
import io.pixstack.it.Project;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Four real nodes in a ring of veth pairs carry Linux's own ping by DSR at the IP layer. */
class EthernetMeshTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"ip link set %s down", "tc qdisc add dev %s root pfifo limit 0"})
    void pingCrossesTheRingAndTakesTheOtherWayWhenALinkIsCut(String cut) {
        Peers.require("ping", "iputils-ping");
        try (Namespaces net = new Namespaces("1", "2", "3", "4")) {
            for (int node = 1; node <= 4; node++) {
                net.veth("" + node, "right", "" + (node % 4 + 1), "left");
            }
            List<Child> nodes = IntStream.rangeClosed(1, 4)
                    .mapToObj(node -> start(net, node))
                    .toList();
            for (Child node : nodes) {
                node.type("li");
                node.await("^right +up", PATIENCE);
            }
            net.sh("1", "ping -c 3 -i 0.2 -w 30 10.7.3.1");
            net.sh("1", "ping -c 1 -w 30 -s 3000 10.7.3.1");
            nodes.get(0).type("show dsr-routes");
            boolean throughTwo = nodes.get(0)
                    .await("^10.7.3.1 .*> 10.7.([24])", PATIENCE)
                    .group(1)
                    .equals("2");

            net.sh(throughTwo ? "2" : "4", cut.formatted(throughTwo ? "right" : "left"));

            net.sh("1", "ping -c 5 -i 0.2 -w 30 10.7.3.1");
            nodes.get(0).type("show dsr-routes");
            assertThat(nodes.get(0).await("^10.7.3.1 .*> 10.7.([24])", PATIENCE).group(1))
                    .isEqualTo(throughTwo ? "4" : "2");
        }
    }

    private Child start(Namespaces net, int node) {
        Path file = Project.write(folder.resolve(node + ".yaml"), """
                name: ring%1$d
                interfaces:
                  left: {address: 10.7.%1$d.1/16, layers: [{ethernet: {device: left}}]}
                  right: {address: 10.7.%1$d.2/16, layers: [{ethernet: {device: right}}]}
                protocols:
                  - dsr: {}
                  - tun: {device: pix0}
                """.formatted(node));
        return net.start("" + node, Project.pixstack("run", file));
    }
}
