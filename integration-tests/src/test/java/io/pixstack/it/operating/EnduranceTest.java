package io.pixstack.it.operating;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Namespaces;
import io.pixstack.it.Peers;
import io.pixstack.it.Project;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A real node in a 64 MB heap, with Netty's strictest leak detection. {@code -Dpixstack.endurance=true} makes the flood
 * last a minute, and the devices come and go fifty times.
 */
class EnduranceTest {
    private static final boolean FULL = Boolean.getBoolean("pixstack.endurance");
    private static final int FLOOD_SECONDS = FULL ? 60 : 6;
    private static final int CYCLES = FULL ? 50 : 3;
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final String ROUTER = "router";
    private static final String OSPF = "protocols: [{ospf: {network: point-to-point, hello: 1s, dead: 4s}}]\n";

    /** Sends full-sized datagrams through the router, to a link that carries a small share of them. */
    private static final String FLOOD = """
            import socket, time
            out = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
            end = time.time() + %d
            while time.time() < end:
                out.sendto(bytes(1400), ("10.0.2.2", 9))
            """;

    @TempDir
    Path folder;

    @Test
    void aFloodCostsItNeitherItsNeighboursNorItsConsole() {
        Peers.require("python3", "python3");
        try (Namespaces net = new Namespaces("near", ROUTER, "far")) {
            net.veth("near", "eth0", ROUTER, "near");
            net.veth("far", "eth0", ROUTER, "far");
            net.sh("near", "ip address add 10.0.1.9/24 dev eth0 && ip route add default via 10.0.1.1");
            net.sh(ROUTER, "tc qdisc add dev far root tbf rate 20mbit burst 32k limit 8m");
            start(net, "near", "near", "interfaces: {" + ethernet("eth0", "10.0.1.2") + "}\n" + OSPF);
            start(net, "far", "far", "interfaces: {" + ethernet("eth0", "10.0.2.2") + "}\n" + OSPF);
            Child router = start(
                    net,
                    ROUTER,
                    ROUTER,
                    "interfaces: {" + ethernet("near", "10.0.1.1") + ", " + ethernet("far", "10.0.2.1") + "}\n" + OSPF);
            for (int adjacency = 0; adjacency < 2; adjacency++) {
                router.await("is adjacent to", PATIENCE);
            }
            Child flood = net.start("near", List.of("python3", "-c", FLOOD.formatted(FLOOD_SECONDS)));
            router.type("ping 127.0.0.1 --count " + FLOOD_SECONDS);
            router.await(FLOOD_SECONDS + " packets transmitted, " + FLOOD_SECONDS + " received", PATIENCE);
            assertThat(flood.finish(PATIENCE).status()).isZero();

            net.sh("near", "ping -c 1 -w 10 10.0.2.2");
            router.type("stats");
            router.await("dropped: (send|receive)-queue-full", PATIENCE);
            assertThat(router.transcript()).doesNotContain("lost its adjacency", "LEAK", "ERROR");
        }
    }

    @Test
    void devicesThatComeAndGoLeakNothing() {
        String socat = Peers.require("socat", "socat").toString();
        Path port = folder.resolve("tnc");
        try (Namespaces net = new Namespaces("host", ROUTER)) {
            net.veth("host", "eth0", ROUTER, "lan");
            Child node = start(
                    net,
                    ROUTER,
                    ROUTER,
                    "interfaces: {" + ethernet("lan", "10.0.1.1")
                            + ", radio: {address: 10.44.0.1/24, layers: [{kiss: {serial: '" + port
                            + "'}}, {ax25: {callsign: N0CALL-1}}]}}\n");
            List<Long> atFirst = List.of();
            for (int cycle = 0; cycle <= CYCLES; cycle++) {
                Child tnc = net.start(ROUTER, List.of(socat, "-u", "PTY,rawer,link=" + port, "/dev/null"));
                net.sh("host", "ip address add 10.0.1.2/24 dev eth0");
                awaitInterfaces(node, "up");
                node.type("send 10.44.0.255 hello");
                node.type("ping 10.0.1.2 --count 1");
                node.await("1 packets transmitted, 1 received", PATIENCE);
                tnc.close();
                net.sh("host", "ip link delete eth0");
                awaitInterfaces(node, "no-carrier");
                atFirst = cycle == 0 ? resources(node) : atFirst;
                if (cycle < CYCLES) {
                    net.veth("host", "eth0", ROUTER, "lan");
                }
            }

            // A retry may be under way, and the JVM starts and ends compiler threads as it likes.
            List<Long> atLast = resources(node);
            assertThat(atLast.get(0)).as("threads").isLessThanOrEqualTo(atFirst.get(0) + 2);
            assertThat(atLast.get(1)).as("descriptors").isLessThanOrEqualTo(atFirst.get(1) + 2);
            assertThat(node.transcript()).doesNotContain("LEAK", "ERROR");
        }
    }

    private static void awaitInterfaces(Child node, String state) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (true) {
            node.type("li");
            List<String> states = Stream.of("lan", "radio")
                    .map(name ->
                            node.await("^" + name + " +(\\S+) +10\\.", PATIENCE).group(1))
                    .toList();
            if (states.stream().allMatch(state::equals)) {
                return;
            }
            assertThat(deadline - System.nanoTime())
                    .as("waiting for %s, with %s", state, states)
                    .isPositive();
            LockSupport.parkNanos(50_000_000);
        }
    }

    private static List<Long> resources(Child node) {
        return Stream.of("task", "fd")
                .map(kind -> (long) new File("/proc/" + node.pid() + "/" + kind).list().length)
                .toList();
    }

    private static String ethernet(String device, String address) {
        return "%1$s: {address: %2$s/24, layers: [{ethernet: {device: %1$s}}]}".formatted(device, address);
    }

    private Child start(Namespaces net, String namespace, String name, String text) {
        Path file = Project.write(folder.resolve(name + ".yaml"), text);
        return net.start(
                namespace,
                Stream.concat(
                                Stream.of("env", "JAVA_OPTS=-Xmx64m -Dio.netty.leakDetection.level=paranoid"),
                                Project.pixstack("run", "--verbose", "--no-socket", file).stream())
                        .toList());
    }
}
