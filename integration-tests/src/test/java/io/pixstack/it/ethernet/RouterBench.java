package io.pixstack.it.ethernet;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Namespaces;
import io.pixstack.it.Peers;
import io.pixstack.it.Project;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Two Linux hosts, a (10.0.1.2) and b (10.0.2.2), and a PixStack router between them, on veth at its defaults. */
final class RouterBench implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofSeconds(60);
    static final String ROUTER_MAC = "020000000101";

    final Namespaces net;
    final Child router;
    private final Path folder;

    RouterBench(Path folder, String driver) {
        Peers.require("ping", "iputils-ping");
        Peers.require("traceroute", "traceroute");
        Peers.require("ethtool", "ethtool");
        Peers.require("socat", "socat");
        this.folder = folder;
        net = new Namespaces("a", "r", "b");
        plugIn("a", 1);
        plugIn("b", 2);
        Path file = Project.write(folder.resolve("router.yaml"), """
                name: router
                interfaces:
                  left: {address: 10.0.1.1/24, layers: [ethernet: {device: to-a, driver: %1$s, mac: "02:00:00:00:01:01"}]}
                  right: {address: 10.0.2.1/24, layers: [ethernet: {device: to-b, driver: %1$s}]}
                protocols:
                  - rip: {interfaces: [left]}
                """.formatted(driver));
        router = net.start(
                "r",
                Stream.concat(Stream.of("env", "STATE_DIRECTORY=" + folder), Project.pixstack("run", file).stream())
                        .toList());
    }

    void plugIn(String host, int subnet) {
        net.veth(host, "eth0", "r", "to-" + host);
        net.sh(
                host,
                "ip address add 10.0.%1$d.2/24 dev eth0 && ip route add default via 10.0.%1$d.1".formatted(subnet));
    }

    /** Returns what a console command prints. */
    String console(String command) {
        int before = router.transcript().length();
        router.type(command);
        router.type("ping 127.0.0.1 --count 1");
        router.await("1 packets transmitted", PATIENCE);
        return router.transcript().substring(before);
    }

    void awaitConsole(String command, String regex) {
        await(
                command + " to show " + regex,
                () -> Pattern.compile(regex).matcher(console(command)).find());
    }

    void awaitForwarding() {
        await(
                "a ping to cross",
                () -> net.attempt("a", "ping -c 1 -W 0.2 10.0.2.2").status() == 0);
    }

    void await(String what, BooleanSupplier condition) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            assertThat(deadline - System.nanoTime())
                    .as(() -> "waiting for " + what + "\n" + router.transcript())
                    .isPositive();
            LockSupport.parkNanos(20_000_000);
        }
    }

    /** Sends random bytes from a to b by TCP, and compares their digests. */
    void transfer(int megabytes) {
        Path data = folder.resolve("data");
        String sent =
                net.sh("a", "head -c %d /dev/urandom | tee %s | sha256sum".formatted(megabytes * 1_000_000, data));
        Child receiver =
                net.start("b", List.of("sh", "-c", "timeout 60 socat -u TCP-LISTEN:9000,reuseaddr - | sha256sum"));
        net.sh("a", "timeout 60 socat -b 65536 -u " + data + " TCP:10.0.2.2:9000,retry=100,interval=0.05");
        assertThat(receiver.finish(PATIENCE).output()).isEqualTo(sent);
    }

    /** Returns the shell command that puts frames of one length on a's link. */
    String replay(String name, List<String> hexFrames) {
        Path file = folder.resolve(name);
        try {
            Files.write(file, HexFormat.of().parseHex(String.join("", hexFrames)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return "socat -u -b " + hexFrames.get(0).length() / 2 + " " + file + " INTERFACE:eth0";
    }

    /** Counts the router's sockets and event descriptors, which is what a driver could leak. */
    int descriptors() {
        return Integer.parseInt(net.sh("r", "ls -l /proc/" + router.pid() + "/fd 2>&1 | grep -c 'socket:\\|eventfd'")
                .strip());
    }

    @Override
    public void close() {
        net.close();
    }
}
