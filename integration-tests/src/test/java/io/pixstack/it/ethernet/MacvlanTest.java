package io.pixstack.it.ethernet;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Namespaces;
import io.pixstack.it.Peers;
import io.pixstack.it.Project;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A macvlan is given only the unicasts for its own address. */
class MacvlanTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    @Test
    void theNodeTakesTheDevicesAddressOrWarnsOfItsOwn(@TempDir Path folder) {
        try (Namespaces net = new Namespaces("host", "node")) {
            net.veth("host", "eth0", "node", "eth0");
            net.sh("host", "ip address add 10.0.0.2/24 dev eth0");
            Peers.require(
                    net.attempt("node", "ip link add name mv0 up link eth0 type macvlan mode bridge")
                                    .status()
                            == 0,
                    "this kernel has no macvlan");
            String text = "interfaces: {lan: {address: 10.0.0.1/24, layers: [ethernet: {device: mv0%s}]}}";
            Path file = Project.write(folder.resolve("n.yaml"), text.formatted(""));

            Child node = net.start("node", Project.pixstack("run", "--no-socket", file));
            node.type("ping 10.0.0.2 --count 1");
            assertThat(node.finish(PATIENCE).output()).contains("1 received").doesNotContain("macvlan");

            Project.write(file, text.formatted(", mac: '02:00:00:00:00:07'"));
            net.start("node", Project.pixstack("run", "--no-socket", file))
                    .await("mv0 is a macvlan.*remove 'mac'", PATIENCE);
        }
    }
}
