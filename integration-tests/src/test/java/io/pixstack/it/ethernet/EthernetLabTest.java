package io.pixstack.it.ethernet;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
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
}
