package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.NetworkStack;
import io.pixstack.ip.IPProtocol;
import io.pixstack.node.Plugins;
import io.pixstack.node.lab.Happening;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.file.LabFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CourseConsoleTest {
    private static final Path RING = Path.of("../examples/lnx/ring.net");
    private static final String TWO_ROUTERS = """
            {"nodes": [{"name": "r1", "type": "router"}, {"name": "r2", "type": "router"},
                       {"name": "h1", "type": "host"}, {"name": "h2", "type": "host"}],
             "networks": [{"name": "left", "links": ["h1", "r1"], "advertise-routes-from": []},
                          {"name": "middle", "links": ["r1", "r2"], "prefix": "10.9.0.0/30"},
                          {"name": "right", "links": ["r2", "h2"], "remarks": "upstairs"}]}
            """;

    @TempDir
    Path folder;

    private final List<String> printed = new ArrayList<>();

    @Test
    void generation3ListsItsLinksAndRoutes() {
        try (Lab lab = settled(RING)) {
            assertThat(lab.command("hub", "routes").lines())
                    .startsWith(
                            "           dest            next cost",
                            "    192.168.0.1\t    192.168.0.1\t   1",
                            "    192.168.0.2\t    192.168.0.2\t   0")
                    .contains("    192.168.0.7\t    192.168.0.1\t   2");
            assertThat(lab.command("hub", "down 0").lines()).containsExactly("interface 0 is now disabled");
            assertThat(lab.command("hub", "interfaces").lines())
                    .containsExactly(
                            "id state        local          remote   port",
                            " 0 dn     192.168.0.2     192.168.0.1   5000",
                            " 1 up     192.168.0.3     192.168.0.4   5002");
            assertThat(lab.command("hub", "up 0").lines()).containsExactly("interface 0 is now enabled");
            assertThat(lab.command("hub", "h").lines()).contains("send ADDRESS PROTOCOL TEXT");
        }
    }

    @Test
    void generation3PrintsAnyUnregisteredProtocolAsText() {
        try (Lab lab = settled(RING)) {
            assertThat(lab.command("west", "send 192.168.0.4 77 two  words\u001b")
                            .lines())
                    .isEmpty();
            lab.runFor(Duration.ofSeconds(1));

            assertThat(printed)
                    .containsExactly(
                            "---Node received packet!---",
                            "\tsource IP      : 192.168.0.1",
                            "\tdestination IP : 192.168.0.4",
                            "\tprotocol       : 77",
                            "\tpayload length : 11",
                            "\tpayload        : two  words\\x1b",
                            "---------------------------");
            assertThat(lab.command("west", "send 9.9.9.9 0 hello"))
                    .isEqualTo(new Lab.Reply(false, List.of("cannot send to 9.9.9.9, it is an unreachable address")));
            assertThatThrownBy(() -> lab.command("west", "send east hello there"))
                    .hasMessageContaining("'hello' is not a protocol");
        }
    }

    @Test
    void generation4ListsItsInterfacesNeighborsAndRoutes() throws IOException {
        try (Lab lab = settled(twoRouters())) {
            assertThat(lab.command("r1", "lr").lines())
                    .containsExactly(
                            "T       Prefix   Next hop Cost",
                            "L  10.0.0.0/24  LOCAL:if0    0",
                            "R  10.1.0.0/24   10.9.0.2    1",
                            "L  10.9.0.0/30  LOCAL:if1    0");
            assertThat(lab.command("h1", "lr").lines()).contains("S    0.0.0.0/0   10.0.0.2    0");
            assertThat(lab.command("r1", "down if0").lines()).isEmpty();
            assertThat(lab.command("r1", "li").lines())
                    .containsExactly("Name  Addr/Prefix State", " if0  10.0.0.2/24 down", " if1  10.9.0.1/30   up");
            assertThat(lab.command("r1", "ln").lines())
                    .containsExactly("Iface          VIP          UDPAddr", " if1     10.9.0.2   127.0.0.1:5003");
        }
    }

    @Test
    void generation4DeliversTextUnlessARouterDropsIt() throws IOException {
        try (Lab lab = settled(twoRouters())) {
            lab.command("r1", "drop 1");
            lab.command("h1", "send 10.1.0.2 lost");
            lab.runFor(Duration.ofMinutes(1));
            lab.command("r1", "drop 0");
            assertThat(lab.command("h1", "send 10.1.0.2 hello world").lines()).containsExactly("Sent 31 bytes");
            lab.runFor(Duration.ofSeconds(1));

            assertThat(printed)
                    .containsExactly(
                            "Received test packet: Src: 10.0.0.1, Dst: 10.1.0.2, TTL:  29, Data:  hello world");
            assertThat(lab.command("r1", "stats").lines()).anyMatch(line -> line.matches("ip +dropped: loss +1"));
        }
    }

    @Test
    void pingallWaitsForRoutesToSettle() {
        Invoked shell = Invoked.withInput(
                "pingall\nhub down 0\npingall\nstop hub\nwait 15s\npingall\n".getBytes(UTF_8),
                "lab",
                "--shell",
                RING.toString());

        assertThat(shell.out().lines().filter(line -> line.endsWith("pairs reachable")))
                .containsExactly("20/20 pairs reachable", "20/20 pairs reachable", "12/20 pairs reachable");
    }

    @Test
    void theManualsHandlerReplacesThePrintingOfItsProtocol() throws IOException {
        try (Lab lab = settled(RING)) {
            addReversePrinter(lab.stack("hub"));

            lab.command("west", "send 192.168.0.2 188 hello");
            lab.runFor(Duration.ofSeconds(1));

            assertThat(printed).containsExactly("olleh");
        }
        String example = Files.readString(Path.of("../docs/reference/lnx.md")).split("```java\n|```\n\nOnly", -1)[1];
        assertThat(Files.readString(Path.of("src/test/java/io/pixstack/cli/CourseConsoleTest.java")))
                .contains(example.indent(4));
    }

    static void addReversePrinter(NetworkStack stack) {
        IPProtocol ip = stack.find(IPProtocol.class).orElseThrow();
        ip.addHandler(188, (envelope, payload) -> {
            String text = new String(payload.toBytes(), UTF_8);
            stack.context().print("{}", new StringBuilder(text).reverse());
        });
    }

    private Path twoRouters() throws IOException {
        return Files.writeString(folder.resolve("two.json"), TWO_ROUTERS);
    }

    private Lab settled(Path file) {
        Plugins plugins = Plugins.load();
        Lab lab = Lab.of(LabFiles.read(file, plugins), plugins);
        lab.addListener(happening -> {
            if (happening.kind() == Happening.Kind.OUTPUT) {
                printed.add(happening.text());
            }
        });
        lab.runFor(Duration.ofSeconds(5));
        return lab;
    }

    /** The reference nodes would panic. */
    @Test
    void aRouterReportsOnlyDroppedEchoes() throws IOException {
        try (Lab lab = settled(Files.writeString(folder.resolve("two.json"), TWO_ROUTERS))) {
            List<Integer> protocols = new ArrayList<>();
            lab.stack("h1").addTapListener((scope, linkType, sent, frame) -> protocols.add(frame.getU8(9)));

            lab.command("h1", "send 10.77.0.1 mistyped");
            lab.command("h1", "send 10.1.0.9 nobody");
            lab.runFor(Duration.ofSeconds(1));
            assertThat(protocols).containsExactly(0, 0);

            assertThat(lab.command("h1", "ping 10.77.0.1 --count 1").lines())
                    .anyMatch(line -> line.contains("unreachable"));
            assertThat(lab.command("h1", "traceroute h2").lines()).hasSize(4).noneMatch(line -> line.contains("*"));
        }
    }
}
