package io.pixstack.it.release;

import static io.pixstack.it.release.Build.NEW;
import static io.pixstack.it.release.Build.PATIENCE;
import static io.pixstack.it.release.Build.RELEASED;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Namespaces;
import io.pixstack.it.Project;
import java.io.IOException;
import java.io.Reader;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An operator upgrades a node and then goes back, and its stored files stay. */
class ReleasedStateTest {
    @TempDir
    Path folder;

    /** A node's address in the network of keys, and the number of its first advertisement. */
    private record Start(String address, long number) {}

    @Test
    void aNodeKeepsItsKeyAndItsNumberCarriesOn() throws IOException {
        try (DatagramSocket neighbor = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            Path file =
                    Project.write(folder.resolve("hilltop.yaml"), """
                    interfaces: {wire: {layers: [{udp: {listen: '127.0.0.1:%d', neighbors: ['127.0.0.1:%d']}}]}}
                    protocols: [keynet]
                    """.formatted(freePort(), neighbor.getLocalPort()));
            Start first = startKeynet(RELEASED, file);
            Path identity = folder.resolve("hilltop.keynet.key");
            byte[] key = Files.readAllBytes(identity);

            // A node that had lost its number would start at a random one, so "higher" would prove too little.
            for (Build build : List.of(NEW, RELEASED)) {
                long reserved = storedKeynetNumber();
                assertThat(startKeynet(build, file))
                        .as("%s", build)
                        .isEqualTo(new Start(first.address(), reserved + 1));
                assertThat(storedKeynetNumber()).isGreaterThan(reserved);
                assertThat(identity).hasBinaryContent(key);
            }
        }
    }

    @Test
    void aNodeKeepsItsEthernetAddress() {
        Path file = Project.write(
                folder.resolve("hilltop.yaml"), "interfaces: {lan: {layers: [{ethernet: {device: lan}}]}}");
        try (Namespaces net = new Namespaces("node", "switch")) {
            net.veth("node", "lan", "switch", "lan");
            String address = ethernetAddress(net.start("node", run(RELEASED, file)));

            assertThat(ethernetAddress(net.start("node", run(NEW, file)))).isEqualTo(address);
            assertThat(ethernetAddress(net.start("node", run(RELEASED, file)))).isEqualTo(address);

            // The address came from the file, and not from the device or the node's name.
            assertThat(folder.resolve("hilltop.state").toFile().delete()).isTrue();
            assertThat(ethernetAddress(net.start("node", run(NEW, file)))).isNotEqualTo(address);
        }
    }

    private Start startKeynet(Build build, Path file) {
        Matcher own = ask(new Child(run(build, file)), "show keynet-routes", "^(key1\\w+) .* self +0 +(\\d+) ");
        return new Start(own.group(1), Long.parseLong(own.group(2)));
    }

    private static String ethernetAddress(Child node) {
        return ask(node, "show interfaces", "^lan .*((\\p{XDigit}{2}:){5}\\p{XDigit}{2})")
                .group(1);
    }

    /** Takes one line of a command's answer, and stops the node. */
    private static Matcher ask(Child node, String command, String regex) {
        try (node) {
            node.type(command);
            Matcher line = node.await(regex, PATIENCE);
            Child.Result result = node.finish(PATIENCE);
            assertThat(result.status()).as(result.output()).isZero();
            assertThat(result.output()).doesNotContain("damaged");
            return line;
        }
    }

    private List<String> run(Build build, Path file) {
        return Stream.concat(
                        Stream.of("env", "STATE_DIRECTORY=" + folder),
                        build.pixstack("run", file, "--no-socket").stream())
                .toList();
    }

    private long storedKeynetNumber() throws IOException {
        Properties state = new Properties();
        try (Reader reader = Files.newBufferedReader(folder.resolve("hilltop.state"))) {
            state.load(reader);
        }
        assertThat(state).containsKey("keynet.number");
        return Long.parseLong(state.getProperty("keynet.number"));
    }

    private static int freePort() throws IOException {
        try (DatagramSocket free = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            return free.getLocalPort();
        }
    }
}
