package io.pixstack.it.lab;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Namespaces;
import io.pixstack.it.Project;
import io.pixstack.node.lab.Lab;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OSPFConsoleTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    @TempDir
    Path folder;

    @Test
    void neighborsAreAddedOneByOneAndAdvertisementsRenewedOnDemand() {
        String node = """
                {interfaces: {lan: {address: 10.%1$d.0.1/24, layers: [ethernet: {device: a}]}, w: {address: 10.0.0.%1$d/30, layers: [ethernet: {device: b}]}},
                    protocols: [ospf: {hello: 1s, %2$s}]}""";
        String text = "nodes:\n  a: %s\n  b: %s\nlinks: [['a:w', 'b:w']]\n"
                .formatted(node.formatted(1, "interfaces: [lan]"), node.formatted(2, "passive: [w]"));
        try (Lab lab = Lab.load(Project.write(folder.resolve("lab.yaml"), text))) {
            lab.command("a", "add w");
            lab.runFor(Duration.ofSeconds(20));
            assertThat(lab.command("a", "update").lines()).containsExactly("OSPF has computed 0 routes");

            lab.command("b", "add w");
            lab.runFor(Duration.ofSeconds(20));
            assertThat(lab.command("a", "update").lines()).containsExactly("OSPF has computed 1 route");

            long before = sequenceOfA(lab);
            lab.command("a", "broadcast");
            lab.runFor(Duration.ofSeconds(1));
            assertThat(sequenceOfA(lab)).isEqualTo(before + 1);
        }
    }

    @Test
    void twoRunningRoutersAreJoinedByANewLink() {
        try (Namespaces net = new Namespaces("host")) {
            List<Child> routers = new ArrayList<>();
            for (int own = 1; own <= 2; own++) {
                Path file = Project.write(folder.resolve("r" + own + ".yaml"), """
                        interfaces: {lan: {address: 10.%1$d.0.1/24, layers: [udp: {listen: '127.0.0.1:600%1$d', neighbors: {}}]}}
                        protocols: [ospf: {hello: 1s, passive: [lan]}]
                        """.formatted(own));
                Child router = net.start("host", Project.pixstack("run", "--no-socket", file));
                router.type(
                        "add w 10.0.0.%1$d/30 192.0.2.1:500%1$d 10.0.0.%2$d 127.0.0.1:500%2$d".formatted(own, 3 - own));
                router.await("cannot listen", PATIENCE);
                router.type(
                        "add w 10.0.0.%1$d/30 127.0.0.1:500%1$d 10.0.0.%2$d 127.0.0.1:500%2$d".formatted(own, 3 - own));
                router.await("OSPF runs on w", PATIENCE);
                routers.add(router);
            }

            routers.get(0).type("ping 10.2.0.1 --count 200 --interval 200ms");

            assertThat(routers.get(0).await("bytes from (\\S+)", PATIENCE).group(1))
                    .startsWith("10.2.0.1");
        }
    }

    private static long sequenceOfA(Lab lab) {
        return lab.command("b", "show ospf-database").lines().stream()
                .map(line -> line.split(" +", -1))
                .filter(row -> row[0].equals("router") && row[1].equals("10.1.0.1"))
                .mapToLong(row -> Long.parseLong(row[3].replace("0x", ""), 16))
                .findFirst()
                .orElseThrow();
    }
}
