package io.pixstack.it.tun;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.*;
import io.pixstack.it.Child;
import io.pixstack.it.Namespaces;
import io.pixstack.it.Peers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Linux's own programs on two hosts, through three nodes. The far link is nearly as narrow as a radio mesh. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class HostProgramsTest {
    private static final Duration PATIENCE = Duration.ofSeconds(90);

    private Namespaces net;
    private Path folder;
    private Child a;

    @BeforeAll
    void start(@TempDir Path temporary) {
        Hosts.requireTUN();
        Peers.require("ping", "iputils-ping");
        Peers.require("traceroute", "traceroute");
        Peers.require("socat", "socat");
        folder = temporary;
        net = new Namespaces("a", "r", "b");
        net.veth("a", "near", "r", "near");
        net.veth("b", "far", "r", "far");
        net.sh("a", "ip addr add 192.0.2.1/30 dev near && echo 1 > /proc/sys/net/ipv4/conf/all/rp_filter");
        net.sh("r", "ip addr add 192.0.2.2/30 dev near && ip addr add 192.0.2.5/30 dev far");
        net.sh("b", "ip addr add 192.0.2.6/30 dev far");
        a = Hosts.run(net, "a", folder, """
                interfaces:
                  wire:
                    address: 10.1.0.1/24
                    layers: [udp: {listen: "192.0.2.1:5000", neighbors: {10.1.0.2: "192.0.2.2:5000"}}]
                protocols: [tun: {device: pix0}]
                routes:
                  - {to: 10.2.0.0/24, via: 10.1.0.2}
                  - {to: 10.3.0.0/24, via: 10.1.0.2}
                  - {to: 192.0.2.0/24, via: 10.1.0.2}
                  - {to: 0.0.0.0/0, via: 10.1.0.2}
                """);
        Child router = Hosts.run(net, "r", folder, """
                interfaces:
                  near:
                    address: 10.1.0.2/24
                    layers: [udp: {listen: "192.0.2.2:5000", neighbors: {10.1.0.1: "192.0.2.1:5000"}}]
                  far:
                    address: 10.2.0.1/24
                    layers: [udp: {listen: "192.0.2.5:5000", neighbors: {10.2.0.2: "192.0.2.6:5000"}, mtu: 256}]
                """);
        Hosts.run(net, "b", folder, """
                interfaces:
                  wire:
                    address: 10.2.0.2/24
                    layers: [udp: {listen: "192.0.2.6:5000", neighbors: {10.2.0.1: "192.0.2.5:5000"}, mtu: 256}]
                protocols: [tun: {device: pix0, default-route: true}]
                routes: [{to: 10.1.0.0/24, via: 10.2.0.1}]
                """);
        router.type("li");
        router.await("far.* up", PATIENCE);
        Hosts.until(net, "a", "ip route | grep 10.2.0.0/24");
        Hosts.until(net, "b", "ip route | grep 10.1.0.0/24");
    }

    @AfterAll
    void stop() {
        if (net != null) {
            net.close();
        }
    }

    @Test
    void pingIsAnsweredOnceAndLosesOneHop() {
        assertThat(net.sh("a", "ping -n -c 2 -i 0.2 -W 10 10.2.0.2"))
                .contains("2 received", "ttl=63")
                .doesNotContain("DUP");
    }

    @Test
    void fragmentsTravelBothWays() {
        assertThat(net.sh("a", "ping -n -c 1 -W 10 -M dont -s 4000 10.2.0.2")).contains("4008 bytes from");
        assertThat(net.sh("b", "ping -n -c 1 -W 10 -s 4000 10.1.0.1")).contains("4008 bytes from");
    }

    @Test
    void tracerouteCountsTheRouterAsTheFirstHop() {
        for (String kind : List.of("", "-I")) {
            assertThat(net.sh("a", "traceroute -n -q 1 -N 1 -m 4 " + kind + " 10.2.0.2"))
                    .containsPattern(" 1  10.1.0.2 .*\n 2  10.2.0.2 .*$");
        }
    }

    @Test
    void theConsoleStillGetsItsOwnReplies() {
        for (String target : List.of("10.2.0.2", "10.1.0.1")) {
            a.type("ping " + target + " --count 1");
            assertThat(a.await("transmitted, (\\d+) received", PATIENCE).group(1))
                    .isEqualTo("1");
        }
    }

    @Test
    void errorsComeBackFromARouterAndFromTheNodeItself() {
        assertThat(net.attempt("a", "ping -n -c 1 -W 10 10.3.0.1").output())
                .containsPattern("From 10.1.0.2 .*Net Unreachable");
        assertThat(net.attempt("a", "ping -n -c 1 -W 10 10.1.0.9").output())
                .containsPattern("From 10.1.0.1 .*Host Unreachable");
    }

    @Test
    void udpReachesAProgram() {
        Child server = net.start("b", List.of("socat", "-u", "UDP4-RECV:7000", "-"));
        Hosts.until(net, "b", "ss -uln | grep :7000");
        net.sh("a", "echo hello | socat -u - UDP4:10.2.0.2:7000");
        assertThat(server.await("\\w+", PATIENCE).group()).isEqualTo("hello");
    }

    @Test
    void tcpCrossesTheNarrowLinkInSegmentsThatFit() throws IOException {
        byte[] data = new byte[200_000];
        new Random(1).nextBytes(data);
        Path sent = Files.write(folder.resolve("sent"), data);
        Path back = folder.resolve("back");
        net.start("b", List.of("socat", "-t", "30", "TCP4-LISTEN:7001", "EXEC:cat"));
        Hosts.until(net, "b", "ss -tln | grep :7001");

        net.sh("a", "socat -t 30 - TCP4:10.2.0.2:7001 < " + sent + " > " + back);

        assertThat(back).hasBinaryContent(data);
        assertThat(net.sh("b", "ip link show pix0; ip route show dev pix0")).contains("mtu 256", "advmss 216");
    }

    @Test
    void theHostGetsNeitherTheDefaultRouteNorOneThatCoversAPeer() {
        assertThat(net.sh("a", "ip route show dev pix0 | cut -d' ' -f1").lines())
                .containsExactly("10.1.0.0/24", "10.2.0.0/24", "10.3.0.0/24");
        a.type("show tun-routes");
        a.await("192.0.2.0/24 +it covers the tunnel peer 192.0.2.2", PATIENCE);
    }
}
