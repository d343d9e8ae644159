package io.pixstack.it.reload;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.pixstack.api.Component;
import io.pixstack.api.Control;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Receiver;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.filters.ImpairFilter;
import io.pixstack.node.Node;
import io.pixstack.node.NodeConsole;
import io.pixstack.node.NodeSpec;
import io.pixstack.sim.SimulatedEnvironment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReloadTest {
    private static final String HILLTOP = """
            interfaces:
              wire:
                address: 10.1.0.1/24
                layers: [udp: {listen: "h:1", neighbors: ["h:2"]}]
              radio:
                address: 10.44.0.1/24
                layers:
                  - kiss: {tcp: "air:1", air-rate: 9600}
                  - ax25: {callsign: N0AAA, dsr: true}
            protocols:
              - rip: {interfaces: [wire]}
            """;
    private static final String SPARE = "  spare: {layers: [udp: {listen: 'h:5', neighbors: ['h:6']}]}\nprotocols:";

    private final List<String> journal = new ArrayList<>();
    private final Bench bench = new Bench(Bench.BUILT_IN.with(new Careless()).with(new Greedy()));
    private final Bench.Station ridge = bench.start(
            "ridge", HILLTOP.replace(".0.1/", ".0.2/").replace("N0AAA", "N0BBB").replaceAll("h:1(.*)h:2", "h:2$1h:1"));
    private final Bench.Station hilltop = bench.start("hilltop", HILLTOP);

    @Test
    void saysWhatItChanged() {
        List<String> said = hilltop.reload(HILLTOP.replace("protocols:", SPARE)
                        .replace("10.1.0.1/", "10.1.0.3/")
                        .replace("dsr: true", "dsr: {route-cache-timeout: 10m}")
                        .replace("rip: {interfaces: [wire]}", "agw")
                + "routes: [{to: default, via: 10.1.0.2}]");

        assertEquals(
                List.of(
                        "interface wire has the address 10.1.0.3/24",
                        "interface spare is added",
                        "protocol rip is removed",
                        "protocol agw is added",
                        "radio ax25.dsr.route-cache-timeout is 10m",
                        "route 0.0.0.0/0 via 10.1.0.2 is added"),
                said);
        assertTrue(ridge.reaches("10.1.0.3"));
    }

    @Test
    void aNewUpperLayerGoesOnTheDeviceThatIsOpen() {
        bench.busy.add("air:1");

        assertEquals(
                List.of("interface radio is restarted above kiss, which stays open"),
                hilltop.reload(HILLTOP.replace("N0AAA", "N0AAA-7")));
        assertTrue(hilltop.reaches("10.44.0.2"));
    }

    @Test
    void aMistakeChangesNothing() {
        Map<String, Component> before = hilltop.parts();

        String misfit = refusal(HILLTOP.replace("9600", "1200").replace("[wire]", "[wires]"));
        String renamed = refusal("name: peak\n" + HILLTOP);

        assertEquals("hilltop.yaml:11: there is no interface 'wires'; did you mean 'wire'?", misfit);
        assertTrue(renamed.endsWith("write 'name: hilltop', or restart the node"), renamed);
        assertEquals(before, hilltop.parts());
    }

    @Test
    void goesBackWhenADeviceCannotBeOpened() {
        bench.busy.add("h:7");
        Component radio = hilltop.parts().get("radio.ax25");

        DeviceException failure = assertThrows(
                DeviceException.class,
                () -> hilltop.reload(HILLTOP.replace("h:1", "h:7").replace("dsr: true", "dsr: true, digipeat: true")));

        assertEquals(
                "h:7 is in use. The node has gone back to what it had, which restarted wire", failure.getMessage());
        assertSame(radio, hilltop.parts().get("radio.ax25"));
        assertEquals(List.of("radio ax25.digipeat is false"), hilltop.type("set radio digipeat"));
        assertTrue(hilltop.reaches("10.1.0.2"));
    }

    @Test
    void goesBackWhenAWorkingInterfaceLosesItsTNCUnlessItIsDown() {
        bench.absent.add("air:2");
        String moved = HILLTOP.replace("air:1", "air:2") + "  - ip: {ttl: 3}\n  - agw";

        DeviceException failure = assertThrows(DeviceException.class, () -> hilltop.reload(moved));

        assertTrue(String.valueOf(failure.getMessage()).contains("no carrier for 10s"), failure::getMessage);
        assertEquals(List.of("ip ttl is 64"), hilltop.type("set ip ttl"));
        assertFalse(hilltop.parts().containsKey("agw"));
        assertTrue(hilltop.reaches("10.44.0.2"));
        hilltop.type("down radio");
        hilltop.reload(moved);
        assertEquals(List.of("air:2", "h:1"), hilltop.openDevices());
    }

    @Test
    void keepsTryingWhenTheOldDeviceHasBeenTakenToo() {
        hilltop.reload(HILLTOP + "  - dsr: {interfaces: [wire]}\nroutes: [{to: default, via: 10.1.0.2}]");
        List<String> routes = hilltop.type("lr");
        List<String> parts = List.copyOf(hilltop.parts().keySet());
        bench.busy.addAll(List.of("h:1", "h:7"));

        DeviceException failure =
                assertThrows(DeviceException.class, () -> hilltop.reload(HILLTOP.replace("h:1", "h:7")));

        assertTrue(String.valueOf(failure.getMessage()).endsWith("tried every 5s: h:1 is in use"), failure::getMessage);
        assertTrue(hilltop.reaches("10.44.0.2"));
        bench.busy.clear();
        bench.time.advance(Duration.ofSeconds(6));
        assertEquals(parts, List.copyOf(hilltop.parts().keySet()));
        assertEquals(routes, hilltop.type("lr"));
    }

    @Test
    void whatTheOperatorDidLastsUntilTheFileSaysOtherwise() {
        hilltop.type("set radio digipeat true");
        hilltop.type("set ip ttl 5");
        hilltop.type("down radio");
        hilltop.type("add extra 10.5.0.1/24 127.0.0.1:5 10.5.0.2 h:6");
        Component extra = hilltop.parts().get("extra.udp");

        List<String> said = hilltop.reload(HILLTOP.replace("9600", "1200") + "  - ip: {ttl: 7}");

        assertEquals(List.of("interface radio is restarted; it is still down", "ip ttl is 7"), said);
        assertEquals(List.of("radio ax25.digipeat is true"), hilltop.type("set radio digipeat"));
        assertEquals(List.of("ip ttl is 7"), hilltop.type("set ip ttl"));
        assertFalse(hilltop.node.stack().findInterface("radio").orElseThrow().isEnabled());
        assertSame(extra, hilltop.parts().get("extra.udp"));

        hilltop.reload(HILLTOP.replace("protocols:", SPARE.replace("spare", "extra")));
        assertEquals(List.of("air:1", "h:1", "h:5"), hilltop.openDevices());
        hilltop.reload(HILLTOP);
        assertEquals(List.of("air:1", "h:1"), hilltop.openDevices());
    }

    @Test
    void aGoodFileIsTakenWhateverValuesTheRunningLayerHas() {
        String quiet = HILLTOP.replace("dsr: true", "dsr: {route-errors: false}");
        List<String> restarted = List.of("interface radio is restarted above kiss, which stays open");
        hilltop.reload(HILLTOP.replace("dsr: true", "dsr: {route-errors: true, spread-errors: true}"));

        assertEquals(restarted, hilltop.reload(quiet.replace("false", "false, spread-errors: false")));

        hilltop.reload(HILLTOP);
        hilltop.type("set radio spread-errors true");
        assertEquals(restarted, hilltop.reload(quiet));
        assertEquals(List.of("radio ax25.dsr.route-errors is false"), hilltop.type("set radio route-errors"));
        assertTrue(hilltop.reaches("10.44.0.2"));
    }

    @Test
    void readsAKeyFileAgain(@TempDir Path folder) throws IOException {
        Path key = Files.writeString(folder.resolve("mesh.key"), "the first key of the mesh");
        String signed = HILLTOP.replace("      - ax25", "      - auth: {key-file: '" + key + "'}\n      - ax25");
        hilltop.reload(signed);

        assertEquals(List.of(), hilltop.reload(signed));
        Files.writeString(key, "the second key of the mesh");
        assertEquals(List.of("interface radio is restarted above kiss, which stays open"), hilltop.reload(signed));
    }

    @Test
    void interfacesThatShareATNCOpenItAgainTogether() {
        String both = HILLTOP.replace(
                "protocols:",
                "  vhf: {layers: [kiss: {tcp: 'air:1', port: 1}, ax25: {callsign: N0AAA-2}]}\nprotocols:");
        assertEquals(List.of("interface vhf is added"), hilltop.reload(both));

        assertEquals(
                List.of("interface radio is restarted", "interface vhf is restarted"),
                hilltop.reload(both.replace("air-rate: 9600", "air-rate: 9600, checksum: bpq")));
    }

    @Test
    void aProtocolThatKnowsNothingOfReloadIsMadeAnewWhenTheInterfacesChange() {
        String file = HILLTOP + "  - careless\n";
        hilltop.reload(file);
        hilltop.reload(file + "  - agw\n  - ip: {ttl: 3}");
        assertEquals(List.of("made on [wire, radio]"), journal);

        List<String> said = hilltop.reload(file.replace("protocols:", SPARE));

        assertTrue(
                said.contains("protocol careless is restarted, because what it runs on has changed"), said::toString);
        assertEquals(List.of("made on [wire, radio]", "closed", "made on [wire, radio, spare]"), journal);
    }

    @Test
    void goesBackWhenAProtocolThrows() {
        hilltop.reload(HILLTOP + "  - careless\n");
        journal.add("broken");
        List<String> parts = List.copyOf(hilltop.parts().keySet());

        DeviceException failure = assertThrows(
                DeviceException.class, () -> hilltop.reload(HILLTOP.replace("protocols:", SPARE) + "  - careless\n"));

        assertTrue(String.valueOf(failure.getMessage()).contains("no spares"), failure::getMessage);
        assertEquals(parts, List.copyOf(hilltop.parts().keySet()));
        assertEquals(List.of("air:1", "h:1"), hilltop.openDevices());
    }

    @Test
    void aLayerThatLeavesItsReceiverBehindHearsNothingMore() {
        hilltop.reload(HILLTOP.replace("      - ax25", "      - greedy\n      - ax25"));
        assertEquals(List.of("carrier"), journal);
        hilltop.reload(HILLTOP);

        assertTrue(hilltop.reaches("10.44.0.2"));
        assertEquals(List.of("carrier"), journal);
    }

    @Test
    void monitorReadsTheNewLayers() {
        List<String> lines = new ArrayList<>();
        var unused = new NodeConsole(hilltop.node).run("monitor radio", lines::add);
        assertTrue(hilltop.reaches("10.44.0.2"));

        hilltop.reload(HILLTOP.replace("      - ax25", "      - auth: {key: a long enough key}\n      - ax25"));
        lines.clear();
        hilltop.type("ping 10.44.0.2 --count 1");

        assertTrue(lines.stream().anyMatch(line -> line.contains("auth")), lines::toString);
    }

    @Test
    void aLabSaysWhyItCannot() {
        try (Node node = Node.build(
                NodeSpec.read(Path.of("a.yaml"), HILLTOP, Bench.BUILT_IN),
                Bench.BUILT_IN,
                new SimulatedEnvironment(bench.time, 1).setDevices((context, spec, listener) -> Device.inert()))) {
            CompletableFuture<?> typed = new NodeConsole(node).run("reload", line -> {});
            bench.time.advance(Duration.ofSeconds(1));

            String why = String.valueOf(
                    assertThrows(CompletionException.class, typed::join).getMessage());
            assertTrue(why.endsWith("change its file, and start the lab again"), why);
        }
    }

    private String refusal(String file) {
        return String.valueOf(assertThrows(BadInputException.class, () -> hilltop.reload(file))
                .getMessage());
    }

    /** Takes the interfaces once. Time has passed only in the running node, and not where a file is checked. */
    private final class Careless extends AbstractProvider implements ProtocolProvider {
        Careless() {
            super("careless", "");
        }

        @Override
        public Component create(NetworkStack stack, Options options) {
            boolean running = stack.context().nanoTime() != 0;
            if (running
                    && journal.contains("broken")
                    && stack.findInterface("spare").isPresent()) {
                throw new IllegalStateException("no spares");
            }
            List<String> record = running ? journal : new ArrayList<>();
            record.add("made on " + stack.interfaces());
            return new Component() {
                @Override
                public <R> Optional<R> xControl(Control<R> control) {
                    return Optional.empty();
                }

                @Override
                public void close() {
                    record.add("closed");
                }
            };
        }
    }

    /** Waits to be told of the carrier, and never takes its receiver back. */
    private final class Greedy extends AbstractProvider implements LayerProvider {
        Greedy() {
            super("greedy", "");
        }

        @Override
        public Protocol<?> create(LayerSetup setup) {
            Protocol<NoAddress> below = setup.below(NoAddress.TYPE, "kiss");
            below.xOpenEnable(Participants.NONE.number(), new Receiver<>() {
                @Override
                public void xDemux(Participants<NoAddress> participants, Message message) {
                    journal.add("frame");
                }

                @Override
                public void carrierChanged(boolean up) {
                    journal.add("carrier");
                }
            });
            return new ImpairFilter(setup.context(), Options.NONE).over(below);
        }
    }
}
