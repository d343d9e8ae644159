package io.pixstack.it.operating;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Namespaces;
import io.pixstack.it.Peers;
import io.pixstack.it.Project;
import io.pixstack.node.lab.Lab;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A node with no console, run as a service is. */
class OperatingTest {
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final String NS = "host";

    @TempDir
    Path folder;

    @Test
    void ctlMonitorAndMetricsReachItAndAStaleSocketDoesNotStopItsRestart() throws IOException {
        Peers.require("curl", "curl");
        try (Namespaces net = new Namespaces(NS)) {
            Child a = start(net, "a", 1, 2, "--metrics", "9464");
            start(net, "b", 2, 1);
            Path socket = folder.resolve("a.sock");

            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(socket)))
                    .isEqualTo("rw-------");
            assertThat(ctl("li")).isEqualTo(new Child.Result(2, "choose a node with --node; those running are a, b"));
            assertThat(ctl("--node", "a", "ping", "10.0.0.2", "--count", "1").output())
                    .endsWith("1 packets transmitted, 1 received");
            assertThat(ctl("--node", "a", "ping", "10.9.9.9", "--count", "1").status())
                    .isEqualTo(1);
            assertThat(ctl("--node", "a", "shw"))
                    .matches(result -> result.status() == 2 && result.output().contains("show"));
            assertThat(ctl("--socket", socket, "--json", "lr").output()).isEqualTo("""
                    [
                      {"destination":"10.0.0.0/24","gateway":null,"interface":"w","origin":"connected","metric":0}
                    ]""");

            Child monitor = net.start(NS, command("ctl", "--node", "a", "monitor", "--count", "2"));
            for (int tries = 0; tries < 50 && !monitor.transcript().contains(" in "); tries++) {
                ctl("--node", "b", "send", "10.0.0.1", "bell\u0007");
            }
            assertThat(monitor.transcript()).contains("10.0.0.2 > 10.0.0.1").doesNotContain("\u0007");

            assertThat(net.sh(NS, "curl -s http://127.0.0.1:9464/metrics"))
                    .contains(
                            "pixstack_interface_up{interface=\"w\"} 1",
                            "pixstack_routes{origin=\"connected\"} 1",
                            "layer=\"ip\",reason=\"no-route\"} 1");
            assertThat(net.sh(NS, "ss -Hltn")).contains("127.0.0.1").doesNotContain("0.0.0.0:9464", "*:9464");
            assertThat(a.transcript().lines()).allMatch(line -> line.startsWith("Received test packet"));

            a.kill();
            assertThat(socket).exists();
            Child again = start(net, "a", 1, 2);
            assertThat(ctl("--node", "a", "q").status()).isZero();
            assertThat(again.finish(PATIENCE)).isEqualTo(new Child.Result(0, ""));
            assertThat(socket).doesNotExist();
        }
    }

    @Test
    void aUserWithNoNameHasASocketAndLeavesAnotherUsersAlone() throws IOException {
        Peers.require("setpriv", "util-linux");
        try (Namespaces net = new Namespaces(NS)) {
            start(net, "a", 1, 2);
            Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
            Path file = Project.write(folder.resolve("guest.yaml"), """
                    interfaces:
                      w: {address: 10.0.0.2/24, layers: [{udp: {listen: '127.0.0.1:5002', neighbors: {10.0.0.1: '127.0.0.1:5001'}}}]}
                    """);
            // The source tree may be closed to other users.
            net.sh(
                    NS,
                    "cd %s && cp -rL pixstack.jar lib %2$s && cd %2$s && chmod -R a+rX pixstack.jar lib guest.yaml"
                            .formatted(Project.ROOT.resolve("cli/target"), folder));
            String guest = ("cd %1$s && setpriv --reuid 54321 --regid 54321 --clear-groups env -i STATE_DIRECTORY=%1$s"
                            + " %2$s/bin/java -XX:-UsePerfData -Djava.io.tmpdir=%1$s -jar pixstack.jar run %3$s")
                    .formatted(folder, System.getProperty("java.home"), file);

            assertThat(net.sh(NS, guest + " </dev/null")).doesNotContain("no socket");
            assertThat(folder.resolve("pixstack-54321")).isDirectory();
            assertThat(net.attempt(NS, guest + " --socket " + folder.resolve("a.sock") + " </dev/null")
                            .output())
                    .contains("cannot tell whether a node is using");
            assertThat(ctl("--node", "a", "li").status()).isZero();
        }
    }

    @Test
    void everyTableIsAlsoJSON() {
        Peers.require("python3", "python3");
        for (String example : List.of("radio-mesh.yaml:a", "seven-cities.yaml:Madrid", "keynet-radio.yaml:a")) {
            String node = example.split(":", 2)[1];
            try (Lab lab = Lab.load(Project.ROOT.resolve("examples").resolve(example.split(":", 2)[0]))) {
                lab.runFor(Duration.ofMinutes(2));
                List<String> tables = new ArrayList<>();
                lab.command(node, "show").lines().stream()
                        .skip(1)
                        .map(line -> "show " + line.split(" ", 2)[0])
                        .forEach(command -> {
                            List<String> json =
                                    lab.command(node, command + " --json").lines();
                            assertThat(json)
                                    .as(command)
                                    .hasSize(lab.command(node, command).lines().size() + 1);
                            tables.add(String.join("\n", json));
                        });
                Path file = Project.write(folder.resolve("tables.json"), tables.toString());

                assertThat(tables).hasSizeGreaterThan(4);
                assertThat(Child.run(PATIENCE, List.of("python3", "-m", "json.tool", file.toString()))
                                .status())
                        .isZero();
            }
        }
    }

    @Test
    void monitorDecodesInTheLabToo() {
        try (Lab lab = Lab.load(Project.ROOT.resolve("examples/seven-cities.yaml"))) {
            lab.runFor(Duration.ofSeconds(9));

            assertThat(lab.command("Oslo", "monitor stockholm --duration 3s").lines())
                    .hasSizeBetween(6, 8)
                    .allMatch(line -> line.matches("00:00:\\S+ stockholm (in |out) .*OSPF.* hello .*"));
        }
    }

    private Child start(Namespaces net, String name, int own, int other, String... options) {
        Path file = Project.write(folder.resolve(name + ".yaml"), """
                interfaces:
                  w: {address: 10.0.0.%1$d/24, layers: [{udp: {listen: '127.0.0.1:500%1$d', neighbors: {10.0.0.%2$d: '127.0.0.1:500%2$d'}}}]}
                """.formatted(own, other));
        Child node = net.start(
                NS,
                command(Stream.concat(Stream.of("run", "--no-console", file), Stream.of(options))
                        .toArray()));
        for (int tries = 0; !ctl("--node", name, "li").output().contains(" up "); tries++) {
            assertThat(tries).as(node::transcript).isLessThan(30);
        }
        return node;
    }

    private Child.Result ctl(Object... arguments) {
        return Child.run(
                PATIENCE,
                command(Stream.concat(Stream.of("ctl"), Stream.of(arguments)).toArray()));
    }

    private List<String> command(Object... arguments) {
        return Stream.concat(Stream.of("env", "RUNTIME_DIRECTORY=" + folder), Project.pixstack(arguments).stream())
                .toList();
    }
}
