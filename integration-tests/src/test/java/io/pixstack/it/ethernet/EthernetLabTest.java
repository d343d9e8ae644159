package io.pixstack.it.ethernet;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.ip.IPEnvelope;
import io.pixstack.ip.IPHandler;
import io.pixstack.ip.IPProtocol;
import io.pixstack.it.Child;
import io.pixstack.it.Project;
import io.pixstack.node.lab.Lab;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EthernetLabTest {
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    @Test
    void routesAcrossSegmentsWithoutNativeLibrariesAndCapturesEthernet(@TempDir Path folder) throws IOException {
        Path lab = Project.write(folder.resolve("lab.yaml"), """
                duration: 30s
                nodes:
                  a:
                    interfaces: {lan: {address: 10.0.1.2/24, layers: [ethernet: {device: eth0}]}}
                    protocols: [rip: {interfaces: [lan]}]
                  bystander:
                    interfaces: {lan: {address: 10.0.1.3/24, layers: [ethernet: {device: eth0}]}}
                  r:
                    interfaces:
                      left: {address: 10.0.1.1/24, layers: [ethernet: {device: eth0}]}
                      right: {address: 10.0.2.1/24, layers: [ethernet: {device: eth1, driver: pcap, mtu: 576}]}
                    protocols: [rip: {interfaces: [left, right]}]
                  b:
                    interfaces: {lan: {address: 10.0.2.2/24, layers: [ethernet: {device: eth0}]}}
                    routes: [{to: 0.0.0.0/0, via: 10.0.2.1}]
                links:
                  - endpoints: [a, bystander, "r:left"]
                  - endpoints: ["r:right", b]
                traffic: [{from: a, to: b, size: 1000, every: 4s, start: 15s}]
                expect: {delivery-ratio: 1}
                """);
        Path capture = folder.resolve("lab.pcapng");
        Path classes = folder.resolve("classes");
        List<String> command = new ArrayList<>(List.of("env", "JAVA_OPTS=-Xlog:class+load:file=" + classes));
        command.addAll(Project.pixstack("lab", lab, "--pcap", capture));

        Child.Result run = Child.run(PATIENCE, command);

        assertThat(run.status()).as(run.output()).isZero();
        assertThat(Files.readString(classes)).contains("EthernetProtocol").doesNotContain("com.sun.jna", "org.pcap4j");
        String decoded =
                Child.run(PATIENCE, Project.pixstack("decode", capture)).output();
        assertThat(decoded).contains("> 01:00:5e:00:00:09 | IPv4 10.0.1.1 > 224.0.0.9", "fragment");
        assertThat(decoded.lines().filter(line -> line.contains("ARP who has 10.0.2.2? tell 10.0.2.2")))
                .hasSize(2);
    }

    @Test
    void aSlowWireIsWarnedOfUntilItsRateIsStated(@TempDir Path folder) {
        String text = """
            nodes:
              a: {interfaces: {w: {address: 10.0.0.1/24, layers: [ethernet: {device: eth0%1$s}]}}}
              b: {interfaces: {w: {address: 10.0.0.2/24, layers: [ethernet: {device: eth0%1$s}]}}}
            links: [{endpoints: [a, b], rate: 1200}]
            """;
        Path file = Project.write(folder.resolve("lab.yaml"), text.formatted(""));
        assertThat(Child.run(PATIENCE, Project.pixstack("check", file)).output())
                .contains("lab.yaml:4: this link runs at 1200 bit/s", "'path-rate: 1200'");

        Project.write(file, text.formatted(", path-rate: 1200"));

        assertThat(Child.run(PATIENCE, Project.pixstack("check", file)).output())
                .doesNotContain("warning");
        try (Lab lab = Lab.load(file)) {
            lab.runFor(Duration.ofSeconds(5));
            assertThat(lab.command("a", "ping b --size 1000 --count 1").lines())
                    .anyMatch(line -> line.endsWith("1 received"));
        }
    }

    @Test
    void anIPHandlerIsToldTheNeighborThatHandedADatagramOver(@TempDir Path folder) {
        String node =
                "{interfaces: {w: {address: 10.0.0.%1$d/24, layers: [ethernet: {device: e, mac: '02:00:00:00:00:0%1$d'}]}}}";
        try (Lab lab = Lab.load(Project.write(
                folder.resolve("lab.yaml"),
                "nodes: {a: %s, b: %s}\nlinks: [[a, b]]\n".formatted(node.formatted(1), node.formatted(2))))) {
            List<String> senders = new ArrayList<>();
            lab.stack("b").find(IPProtocol.class).orElseThrow().addHandler(0, new IPHandler() {
                @Override
                public void receive(IPEnvelope envelope, Message payload) {
                    senders.add("unknown");
                }

                @Override
                public void receive(IPEnvelope envelope, Optional<Address> linkSource, Message payload) {
                    senders.add(linkSource.map(Object::toString).orElse("itself"));
                }
            });

            lab.command("b", "send b hello");
            lab.command("a", "send b " + "long".repeat(500));
            lab.runFor(Duration.ofSeconds(1));

            assertThat(senders).containsExactly("itself", "02:00:00:00:00:01");
        }
    }
}
