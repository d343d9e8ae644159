package io.pixstack.it.tcp;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Namespaces;
import io.pixstack.it.Peers;
import io.pixstack.it.Project;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The kernel's TCP is at 10.0.0.1, and the node's at 10.0.0.2. Behind the node's ports, the host's programs are the application. */
class LinuxPeerTest {
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final String IMPAIRED = ", {impair: {loss: 3%, duplicate: 2%, reorder: 3%, reorder-delay: 2ms}}";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"", IMPAIRED})
    void fiftyMegabytesCrossEachWayWithEitherAsTheServer(String impairment) {
        try (Namespaces net = start(impairment)) {
            if (!impairment.isEmpty()) {
                // Each segment then has a fate of its own.
                net.sh("linux", "ethtool -K eth0 tso off gso off");
            }
            String digest =
                    net.sh("linux", "head -c 50000000 /dev/urandom | tee %s/data | sha256sum".formatted(folder));

            List<Child> ends = List.of(
                    exchange(net, "node", "TCP-LISTEN:8080,bind=127.0.0.1"),
                    exchange(net, "linux", "TCP-LISTEN:9000"),
                    exchange(net, "linux", "TCP:10.0.0.2:80", "node", 8080),
                    exchange(net, "node", "TCP:127.0.0.1:9000", "linux", 9000));

            assertThat(ends)
                    .allSatisfy(end -> assertThat(end.finish(PATIENCE).output()).isEqualTo(digest));
        }
    }

    @Test
    void worksWithAKernelThatHasNoOptionsAndRefusesWhatNobodyListensTo() {
        try (Namespaces net = start(IMPAIRED)) {
            net.sh(
                    "linux",
                    "for option in sack timestamps window_scaling; do echo 0 > /proc/sys/net/ipv4/tcp_$option; done");
            String digest = net.sh("linux", "head -c 300000 /dev/urandom | tee %s/data | sha256sum".formatted(folder));

            List<Child> ends = List.of(
                    exchange(net, "node", "TCP-LISTEN:8080,bind=127.0.0.1"),
                    exchange(net, "linux", "TCP:10.0.0.2:80", "node", 8080));

            assertThat(ends)
                    .allSatisfy(end -> assertThat(end.finish(PATIENCE).output()).isEqualTo(digest));
            assertThat(net.attempt("linux", "socat - TCP:10.0.0.2:81 </dev/null")
                            .output())
                    .contains("Connection refused");
        }
    }

    private Namespaces start(String impairment) {
        Peers.require("socat", "socat");
        Peers.require("ethtool", "ethtool");
        Namespaces net = new Namespaces("linux", "node");
        net.veth("linux", "eth0", "node", "eth0");
        net.sh("linux", "ip address add 10.0.0.1/24 dev eth0");
        Path file = Project.write(folder.resolve("node.yaml"), """
                interfaces:
                  lan: {address: 10.0.0.2/24, layers: [{ethernet: {device: eth0}}%s]}
                protocols:
                  - ports: {forward: {9000: "10.0.0.1:9000"}, expose: {80: "127.0.0.1:8080"}}
                """.formatted(impairment));
        net.start(
                "node",
                Stream.concat(Stream.of("env", "STATE_DIRECTORY=" + folder), Project.pixstack("run", file).stream())
                        .toList());
        return net;
    }

    /** Connects, once the node and the server behind it both listen. */
    private Child exchange(Namespaces net, String where, String address, String server, int port) {
        awaitListener(net, "node", 9000);
        awaitListener(net, server, port);
        return exchange(net, where, address);
    }

    /** Sends the data and half-closes, while it prints the digest of what comes back. */
    private Child exchange(Namespaces net, String where, String address) {
        return net.start(
                where,
                List.of("sh", "-c", "socat -t 120 -b 65536 - %s < %s/data | sha256sum".formatted(address, folder)));
    }

    private static void awaitListener(Namespaces net, String where, int port) {
        net.sh(
                where,
                "for i in $(seq 600); do ss -Hltn sport = :%d | grep -q . && exit; sleep 0.1; done; exit 1"
                        .formatted(port));
    }
}
