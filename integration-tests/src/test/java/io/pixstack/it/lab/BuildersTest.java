package io.pixstack.it.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.ax25.AX25DSRModule;
import io.pixstack.ax25.AX25Protocol;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.KISSProtocol;
import io.pixstack.ethernet.EthernetProtocol;
import io.pixstack.ip.IPDSRModule;
import io.pixstack.ip.IPProtocol;
import io.pixstack.node.LiveStack;
import io.pixstack.node.Node;
import io.pixstack.node.NodeBuilder;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.YAML;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.LabResults;
import io.pixstack.node.lab.file.LabFiles;
import io.pixstack.sim.LinkQuality;
import io.pixstack.sim.media.WiFiOptions;
import io.pixstack.sim.motion.RandomWaypoint;
import io.pixstack.udp.UDPLink;
import io.pixstack.udp.UDPNeighbors;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.example.beam.BeamLayer;
import org.example.beam.BeamMedium;
import org.junit.jupiter.api.Test;

/** Stacks and labs that are described in Java, with no file. */
class BuildersTest {
    @Test
    void aMeshCarriesTrafficUntilItsRelayStops() {
        try (Lab lab = Lab.builder()
                .node(station("a", 1))
                .node(station("b", 2))
                .node(station("c", 3))
                .link("a", "b")
                .link(LinkQuality.PERFECT.withLoss(0.01), "b", "c")
                .flow("a", "c", 32, Duration.ofSeconds(30))
                .duration(Duration.ofMinutes(5))
                .seed(3)
                .build()) {
            assertThat(lab.run().flows().get(0).path()).containsExactly("a", "b", "c");
            lab.stop("b");
            assertThat(lab.reaches("a", "c")).isFalse();
        }
    }

    @Test
    void aFieldOfCopiesRunsAsTheSameFileDoes() {
        Plugins plugins = Plugins.load();
        String node =
                "{interfaces: {wifi: {address: 10.0.0.1/16, layers: [ethernet: {device: wlan0, mac: '02:00:00:00:00:01'}]}}, protocols: dsr}";
        String file =
                "{duration: 30s, traffic: {from: n0, to: n5, every: 1s, start: 1s}, field: {nodes: 6, range: 200m, wifi: {data-rate: 11M}, random: {width: 500m, height: 100m, min-speed: 1, max-speed: 20}, template: "
                        + node + "}}";
        try (Lab read = Lab.of(LabFiles.parse(YAML.parse(file, ""), plugins), plugins);
                Lab built = Lab.builder(plugins)
                        .nodes(NodeSpec.parse(YAML.parse(node, ""), "any", plugins), 6)
                        .field(200, new RandomWaypoint(6, 500, 100, 1, 20, Duration.ZERO))
                        .medium("wifi", Options.NONE.with(WiFiOptions.DATA_RATE, 11_000_000L))
                        .flow("n0", "n5", 64, Duration.ofSeconds(1))
                        .duration(Duration.ofSeconds(30))
                        .build()) {
            LabResults results = built.run();

            assertThat(results.total().delivered()).isPositive();
            assertThat(results).isEqualTo(read.run());
        }
    }

    @Test
    void oneMoreProviderJoinsThoseOnTheClassPath() {
        Plugins plugins = Plugins.load().with(new BeamLayer());
        NodeSpec lamp = NodeSpec.builder("lamp", plugins)
                .addInterface("eye", InterfaceAddress.parse("10.0.0.1/24"))
                .layer("beam")
                .build();

        assertThatThrownBy(() -> Lab.builder(plugins).nodes(lamp, 2).build())
                .hasMessageContaining("load the plug-in that has its medium");
        try (Lab lab = Lab.builder(plugins.with(new BeamMedium()))
                .nodes(lamp, 2)
                .link("n0", "n1")
                .build()) {
            assertThat(lab.reaches("n0", "n1")).isTrue();
        }
    }

    @Test
    void protocolsAndRoutesAreThoseOfTheSameFile() {
        Plugins plugins = Plugins.load();
        String file = """
                interfaces:
                  lan: {address: 10.0.0.1/24, layers: [{ethernet: {device: eth0}}]}
                  bare: {layers: [{ethernet: {device: eth1}}]}
                protocols: [{dsr: {interfaces: [lan]}}, rip]
                routes: [{to: default, via: 10.0.0.9}]
                """;
        NodeSpec built = NodeSpec.builder("a", plugins)
                .addInterface("lan", InterfaceAddress.parse("10.0.0.1/24"))
                .layer("ethernet", Options.NONE.with(EthernetProtocol.DEVICE, "eth0"))
                .addInterface("bare")
                .layer("ethernet", Options.NONE.with(EthernetProtocol.DEVICE, "eth1"))
                .protocol("dsr", Options.NONE.with(IPDSRModule.INTERFACES, List.of("lan")))
                .protocol("rip")
                .route(IPv4Prefix.DEFAULT, IPv4Address.parse("10.0.0.9"))
                .build();
        assertThat(Node.check(built, plugins))
                .isEqualTo(Node.check(NodeSpec.parse(YAML.parse(file, ""), "a", plugins), plugins));
    }

    @Test
    void aLiveStackTakesTheResult() {
        Options sockets = Options.NONE
                .with(UDPLink.LISTEN, HostPort.parse("127.0.0.1:" + freePort()))
                .with(
                        UDPLink.NEIGHBORS,
                        new UDPNeighbors.Fixed(
                                Map.of(IPv4Address.parse("10.0.0.2"), HostPort.parse("127.0.0.1:" + freePort()))));
        NodeSpec spec = NodeSpec.builder("built")
                .addInterface("wire", InterfaceAddress.parse("10.0.0.1/24"))
                .layer("udp", sockets)
                .build();
        try (LiveStack live = LiveStack.start(spec)) {
            assertThat(live.call(stack -> stack.find(IPProtocol.class)).join()).isPresent();
        }
    }

    @Test
    void mistakesAreRefusedWhereTheyAreMade() {
        assertRefused(node -> node.layer("kiss"), "call addInterface first");
        assertRefused(node -> node.addInterface("r").layer("kis"), "kiss");
        assertRefused(node -> node.addInterface("r").layer("ax25"), "callsign");
        assertRefused(node -> node.addInterface("r").build(), "has no layers");
        assertRefused(node -> node.addInterface("two words"), "cannot be a name");
        assertRefused(node -> node.addInterface("r", InterfaceAddress.parse("10.0.0.0/24")), "a host's address");
        assertRefused(NodeBuilder::build, "no interfaces");
        Options foreign = Options.NONE.with(UDPLink.MTU, 500);
        assertRefused(node -> node.addInterface("r").layer("ethernet", foreign), "'mtu' is not one of its own");
        assertRefused(
                node -> node.addInterface("r")
                        .layer("ax25", Options.NONE.with(AX25DSRModule.FEATURE, Optional.of(foreign))),
                "'mtu' is not one of its own");
    }

    private static void assertRefused(Consumer<NodeBuilder> mistake, String words) {
        assertThatThrownBy(() -> mistake.accept(NodeSpec.builder("a")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(words);
    }

    private static int freePort() {
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (SocketException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static NodeSpec station(String name, int number) {
        return NodeSpec.builder(name)
                .addInterface("radio", InterfaceAddress.parse("10.44.0." + number + "/24"))
                .layer("kiss", Options.NONE.with(KISSProtocol.TCP, HostPort.parse("127.0.0.1:8001")))
                .layer(
                        "ax25",
                        Options.NONE
                                .with(AX25Protocol.CALLSIGN, Callsign.parse("N0CALL-" + number))
                                .with(AX25DSRModule.FEATURE, Optional.of(Options.NONE)))
                .build();
    }
}
