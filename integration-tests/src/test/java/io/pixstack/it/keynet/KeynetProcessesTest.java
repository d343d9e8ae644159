package io.pixstack.it.keynet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Namespaces;
import io.pixstack.it.Peers;
import io.pixstack.it.Project;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Three real nodes: a UDP link from the first to the second, and Ethernet from there to the third. */
class KeynetProcessesTest {
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final String UDP = "wire: {layers: [{udp: {listen: '127.0.0.1:%d', neighbors: ['127.0.0.1:%d']}}]}";
    private static final String ETHERNET = "lan: {layers: [{ethernet: {device: lan}}]}";

    @TempDir
    Path folder;

    @Test
    void anEncryptedMessageCrossesBothLinksAndIsInNeitherCapture() throws IOException {
        String tcpdump = Peers.require("tcpdump", "tcpdump").toString();
        try (Namespaces net = new Namespaces("near", "far")) {
            net.veth("near", "lan", "far", "lan");
            List<Child> captures = new ArrayList<>();
            for (String device : List.of("lo", "lan")) {
                captures.add(net.start(
                        "near",
                        List.of(
                                tcpdump,
                                "-Z",
                                "root",
                                "--immediate-mode",
                                "-U",
                                "-i",
                                device,
                                "-w",
                                folder.resolve(device + ".pcap").toString())));
                captures.get(captures.size() - 1).await("listening on", PATIENCE);
            }
            Child a = start(net, "near", "a", UDP.formatted(5001, 5002));
            start(net, "near", "b", UDP.formatted(5002, 5001) + ", " + ETHERNET);
            Child c = start(net, "far", "c", ETHERNET);
            String fromA = addressOf(a);
            String toC = addressOf(c);
            a.type("ping " + toC + " --count 8");
            a.await("8 packets transmitted, [1-8] received", PATIENCE);

            a.type("send " + toC + " the key is under the stone");
            c.await("From " + fromA + " \\(encrypted\\): the key is under the stone", PATIENCE);
            c.type("send --protection signed " + fromA + " fine weather here");
            a.await("From " + toC + " \\(signed\\): fine weather here", PATIENCE);
            c.kill();
            assertThat(addressOf(start(net, "far", "c", ETHERNET))).isEqualTo(toC);
            captures.forEach(Child::close);

            for (String device : List.of("lo", "lan")) {
                assertThat(new String(Files.readAllBytes(folder.resolve(device + ".pcap")), UTF_8))
                        .contains("fine weather")
                        .doesNotContain("stone");
            }
            assertThat(Child.run(PATIENCE, Project.pixstack("decode", folder.resolve("lan.pcap")))
                            .output())
                    .contains("advertises " + toC, "handshake 3 of 3", "encrypted, 26 bytes");
        }
    }

    @Test
    void aDamagedIdentityStopsTheStart() throws IOException {
        int port;
        try (DatagramSocket free = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Path key = Project.write(folder.resolve("a.key"), "pixstack-identity 1\naddr");
        Child.Result run = Child.run(PATIENCE, Project.pixstack("run", describe("a", UDP.formatted(port, port + 1))));

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.output()).contains("a.key:2: this identity is damaged").doesNotContain("\tat ");
        assertThat(key).hasContent("pixstack-identity 1\naddr");
    }

    private Path describe(String name, String interfaces) {
        return Project.write(
                folder.resolve(name + ".yaml"),
                "name: key-%1$s\ninterfaces: {%2$s}\nprotocols: [{keynet: {identity: %1$s.key}}]\n"
                        .formatted(name, interfaces));
    }

    private Child start(Namespaces net, String namespace, String name, String interfaces) {
        return net.start(namespace, Project.pixstack("run", describe(name, interfaces)));
    }

    private static String addressOf(Child node) {
        node.type("show keynet-routes");
        return node.await("^(key1\\w+) .* self ", PATIENCE).group(1);
    }
}
