package io.pixstack.it.tun;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.*;
import io.pixstack.it.Child;
import io.pixstack.it.Namespaces;
import io.pixstack.it.Peers;
import io.pixstack.it.Project;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeviceLifeTest {
    private static final Duration PATIENCE = Duration.ofSeconds(90);
    private static final String EXPORTED = "ip route show dev pix0 | grep 10.1.0.0/24";
    private static final String NODE = """
            interfaces:
              wire:
                address: 10.1.0.1/24
                layers: [udp: {listen: "127.0.0.1:5000", neighbors: {10.1.0.2: "127.0.0.1:5001"}}]
            protocols: [tun: {device: pix0}]
            """;

    @TempDir
    Path folder;

    @Test
    void theRoutesYieldToTheHostsSurviveDeletionAndGoAtTheEnd() {
        Hosts.requireTUN();
        try (Namespaces net = new Namespaces("a")) {
            Child node = Hosts.run(net, "a", folder, NODE);
            Hosts.until(net, "a", EXPORTED);
            net.sh("a", "ip route add 10.1.0.0/24 dev lo metric 5000");
            Hosts.until(net, "a", "! " + EXPORTED);
            net.sh("a", "ip route del 10.1.0.0/24 dev lo");
            Hosts.until(net, "a", EXPORTED);

            net.sh("a", "ip link del pix0");
            node.await("pix0 was deleted", PATIENCE);
            Hosts.until(net, "a", EXPORTED);

            node.close();
            assertThat(net.sh("a", "ip addr; ip route")).doesNotContain("pix0");
        }
    }

    @Test
    void aLackOfPermissionIsOneSentenceWithTheCure() {
        Hosts.requireTUN();
        Peers.require("setpriv", "util-linux");
        try (Namespaces net = new Namespaces("a")) {
            List<String> command = new ArrayList<>(List.of("setpriv", "--bounding-set=-net_admin"));
            command.addAll(Project.pixstack("run", Hosts.file("a", folder, NODE)));
            Child.Result result = net.start("a", command).finish(PATIENCE);
            assertThat(result.status()).isNotZero();
            assertThat(result.output()).contains("grant CAP_NET_ADMIN").doesNotContain("Exception");
        }
    }

    @Test
    void aLearnedPathMTUIsNotTakenForARouteOfTheHosts() {
        Hosts.requireTUN();
        Peers.require("ping", "iputils-ping");
        try (Namespaces net = new Namespaces("a")) {
            Hosts.run(
                    net,
                    "a",
                    folder,
                    NODE + "routes: [{to: 10.8.0.2/32, via: 10.1.0.2}, {to: 10.7.0.0/24, via: 10.1.0.2}]\n");
            net.start("a", Project.pixstack("run", Hosts.file("b", folder, """
                interfaces:
                  u: {address: 10.1.0.2/24, layers: [udp: {listen: "127.0.0.1:5001", neighbors: {10.1.0.1: "127.0.0.1:5000"}}]}
                  v: {address: 10.8.0.1/24, layers: [udp: {listen: "127.0.0.1:5002", mtu: 600, neighbors: {10.8.0.2: "127.0.0.1:5003"}}]}
                """)));
            Hosts.until(net, "a", "ping -c 1 -W 0.1 -s 1000 10.8.0.2; ip route get 10.8.0.2 | grep 'mtu 600'");

            // The node has read the table again once it has given way to this route.
            net.sh("a", "ip route add 10.7.0.0/24 dev lo metric 5000");
            Hosts.until(net, "a", "! ip route show dev pix0 | grep 10.7.0.0");

            assertThat(net.sh("a", "ip route show dev pix0")).contains("10.8.0.2");
        }
    }
}
