package io.pixstack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Counter;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.Provider;
import io.pixstack.ip.UDPSocket;
import io.pixstack.node.Node;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.YAML;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Keeps the declared drops complete. The reasons of real devices' drivers are beyond a simulation, and so beyond it. */
class DropsPageTest {
    private static final String NODE = """
            interfaces:
              radio:
                address: 10.1.0.1/24
                layers:
                  - kiss: {serial: /dev/ttyUSB0}
                  - capture: {file: radio.pcapng}
                  - impair
                  - auth: {key: a long phrase that only the club knows}
                  - ax25: {callsign: N0CALL-1, dsr: true, beacon: true}
              internet:
                address: 10.2.0.1/24
                layers:
                  - axudp: {listen: "127.0.0.1:10093", neighbors: ["127.0.0.1:10094"]}
                  - ax25: {callsign: N0CALL-2}
              lan:
                address: 10.3.0.1/24
                layers:
                  - ethernet: {device: eth0}
              wire:
                address: 10.4.0.1/24
                layers:
                  - udp: {listen: "127.0.0.1:5000", neighbors: {10.4.0.2: "127.0.0.1:5001"}}
                  - arq
            protocols:
              - ip
              - dsr: {interfaces: [lan]}
              - aodv: {interfaces: [wire]}
              - rip
              - ospf
              - keynet
              - tun
              - tcp
              - ports: {expose: {80: 8080}}
              - agw
              - messages: {mailbox: true}
              - kiss-server: {interface: radio}
            """;

    @Test
    void everyReasonOfARunningNodeIsDeclared() {
        Plugins plugins = Plugins.load();
        NodeSpec spec = NodeSpec.parse(YAML.parse(NODE, "all.yaml"), "all", plugins);
        List<Provider> unused = new ArrayList<>(plugins.layers());
        unused.addAll(plugins.protocols());
        spec.interfaces().forEach(each -> each.layers().forEach(layer -> unused.remove(layer.provider())));
        spec.protocols().forEach(protocol -> unused.remove(protocol.provider()));
        assertThat(unused).as("layers and protocols to add to this test's node").isEmpty();

        Set<String> reasons = reasonsOf(spec, plugins);
        assertThat(reasons)
                .as("reasons that appear only once a layer is running")
                .contains("ip.foreign-source", "ospf.hello-mismatch", "udp.receive-queue-full");
        DropsPage.declared(plugins).forEach(drop -> reasons.remove(drop.qualifiedName()));
        assertThat(reasons).as("reasons that no provider's drops() explains").isEmpty();
    }

    @Test
    void aReasonHasOneExplanationInWholeSentences() {
        assertThat(DropsPage.declared(Plugins.load()).stream()
                        .collect(Collectors.groupingBy(
                                DropExplanation::qualifiedName,
                                Collectors.mapping(DropExplanation::text, Collectors.toSet()))))
                .allSatisfy((name, texts) ->
                        assertThat(texts).as(name).singleElement().asString().matches("[A-Z].*\\."));
    }

    @Test
    void helpExplainsALayersOwnAndCommonReasons() {
        assertThat(Invoked.pixstack("help", "impair").out())
                .contains("impair.loss (yes): The option 'loss' dropped it", "impair.closed (sometimes): It was still");
        assertThat(Invoked.pixstack("help", "layers").out()).doesNotContain("impair.loss");
    }

    private static Set<String> reasonsOf(NodeSpec spec, Plugins plugins) {
        VirtualTime time = new VirtualTime();
        List<DeviceListener> devices = new ArrayList<>();
        SimulatedEnvironment environment = new SimulatedEnvironment(time, 1).setDevices((context, device, listener) -> {
            devices.add(listener);
            return Device.inert();
        });
        try (Node node = Node.build(spec, plugins, environment)) {
            devices.forEach(device -> device.carrierChanged(true));
            CompletableFuture<UDPSocket> socket = UDPSocket.bind(node.stack(), 0);
            time.advance(Duration.ofSeconds(1));
            assertThat(socket).isCompleted();
            return node.stack().counters().stream()
                    .filter(Counter::isDrop)
                    .map(counter -> counter.scope().layer() + "." + counter.name())
                    .collect(Collectors.toCollection(TreeSet::new));
        }
    }
}
