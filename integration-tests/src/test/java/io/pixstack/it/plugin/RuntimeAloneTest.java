package io.pixstack.it.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Project;
import java.io.File;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real node needs neither the simulation nor the lab. */
class RuntimeAloneTest {
    private static final String PROGRAM = """
        import io.pixstack.node.*;
        import java.nio.file.Path;

        class Hilltop {
            public static void main(String[] files) {
                for (String file : files) {
                    Plugins plugins = Plugins.load();
                    Node.check(NodeSpec.read(Path.of(file), plugins), plugins).description().forEach(System.out::println);
                    try (LiveStack live = LiveStack.start(Path.of(file))) {
                        live.console().run("li", System.out::println).join();
                    }
                }
            }
        }
        """;

    @Test
    void aProgramChecksAndRunsNodeFilesWithoutTheirJars(@TempDir Path folder) throws IOException {
        int port;
        try (DatagramSocket free = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Path yaml = Project.write(
                folder.resolve("a.yaml"),
                "interfaces: {wire: {address: 10.0.0.1/24, layers: [udp: {listen: '127.0.0.1:" + port
                        + "', neighbors: {10.0.0.2: '127.0.0.1:" + port + "'}}]}}");
        Path lnx = Project.write(folder.resolve("b.lnx"), "interface if0 10.0.0.2/24 127.0.0.1:" + port);
        Map<Boolean, List<String>> isLeftOut;
        try (Stream<Path> jars = Files.list(Project.ROOT.resolve("cli/target/lib"))) {
            isLeftOut = jars.map(Path::toString)
                    .collect(Collectors.partitioningBy(jar -> jar.matches(".*/(sim|lab|node)-[^/]*")));
        }
        assertThat(isLeftOut.get(true)).hasSize(3);

        Child.Result result = Child.run(
                Duration.ofMinutes(2),
                List.of(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        String.join(File.pathSeparator, isLeftOut.get(false)),
                        Project.write(folder.resolve("Hilltop.java"), PROGRAM).toString(),
                        yaml.toString(),
                        lnx.toString()));

        assertThat(result.status()).as(result.output()).isZero();
        assertThat(result.output()).containsSubsequence("node a", "10.0.0.1/24", "node b", "Addr/Prefix");
    }
}
