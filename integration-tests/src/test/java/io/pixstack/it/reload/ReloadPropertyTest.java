package io.pixstack.it.reload;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.pixstack.api.Component;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.stream.StreamProtocol;
import io.pixstack.node.Node;
import io.pixstack.node.NodeConsole;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.observe.CoreTables;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Reloads a node between random files, while it and its neighbours are busy. */
class ReloadPropertyTest {
    private static final int SEEDS = Integer.getInteger("reload.seeds", 6);
    private static final int RELOADS = 8;

    private static final String WIRED = """
            interfaces:
              w: {address: 10.1.0.2/24, layers: [udp: {listen: "h:11", neighbors: ["h:1", "h:21"]}]}
              stub: {address: 10.7.0.1/24, layers: [udp: {listen: "h:19", neighbors: ["h:99"]}]}
            protocols: [rip: {update: 5s}, keynet]
            """;
    private static final String LINKED = """
            interfaces:
              w: {address: 10.2.0.2/24, layers: [udp: {listen: "h:12", neighbors: ["h:2"]}]}
              stub: {address: 10.8.0.1/24, layers: [udp: {listen: "h:18", neighbors: ["h:99"]}]}
            protocols: [ospf: {hello: 2s}]
            """;
    private static final String MESHED = """
            interfaces:
              w: {address: 10.3.0.2/24, layers: [udp: {listen: "h:13", neighbors: ["h:3"]}]}
            protocols: [%s]
            """;
    private static final String ON_AIR = """
            interfaces:
              radio:
                address: 10.44.0.2/16
                layers: [kiss: {tcp: "air:1", air-rate: 9600}, ax25: {callsign: N0BBB, dsr: true, beacon: true}]
            protocols: [messages]
            """;
    private static final List<String> TARGETS =
            List.of("10.1.0.2", "10.7.0.1", "10.2.0.2", "10.8.0.1", "10.3.0.2", "10.44.0.2");

    /** Has no timer and sends nothing, so whatever still runs has been left behind. */
    private static final String BARE = "interfaces: {z: {layers: [udp: {listen: 'h:9', neighbors: ['h:99']}]}}";

    /** For each slot of the file, the ways to fill it. */
    private static final Map<String, List<String>> CHOICES = new LinkedHashMap<>();

    static {
        slot("a.address", "10.1.0.1/24", "10.1.0.1/24", "10.1.0.9/24", "");
        slot("a.udp", "listen: 'h:1'", "listen: 'h:1', mtu: 900", "listen: 'h:21'", "");
        slot("a.impair", "", "delay: 1ms", "delay: 3ms");
        slot("b.address", "10.2.0.1/24", "10.2.0.7/24");
        slot("b.udp", "listen: 'h:2'", "listen: 'h:2', path-rate: 1M", "");
        slot("c.address", "10.3.0.1/24", "10.3.0.5/24");
        slot("c.udp", "listen: 'h:3'", "listen: 'h:3', mtu: 1200", "");
        slot("radio.address", "10.44.0.1/16", "auto", "auto", "");
        slot("radio.kiss", "air-rate: 9600", "air-rate: 9600, txdelay: 20", "");
        slot("radio.auth", "", "", "", "key: one", "key: another");
        slot(
                "radio.ax25",
                "callsign: N0AAA, dsr: true",
                "callsign: N0AAA, dsr: true, digipeat: true",
                "callsign: N0AAA, dsr: {route-cache-timeout: 2m}",
                "callsign: N0AAA, dsr: {max-hops: 4}",
                "callsign: N0AAA, dsr: true, beacon: {text: Hello}",
                "callsign: N0AAA-1, dsr: true, beacon: true");
        slot("ip", "", "ip: {ttl: 9}", "ip: {forwarding: false}", "ip: {icmp-error-interval: 1s}");
        slot("tcp", "", "", "tcp: {keep-alive: 1m}");
        slot("rip", "", "rip: {update: 5s, interfaces: [a]}", "rip: {update: 4s, interfaces: [a]}");
        slot(
                "ospf",
                "",
                "ospf: {hello: 2s, interfaces: [b]}",
                "ospf: {hello: 2s, interfaces: [b], router-id: 9.9.9.9}");
        slot("mesh", "", "MESH: {interfaces: [c]}", "MESH: {interfaces: [c], prefixes: [10.30.0.0/16]}");
        slot("keynet", "", "keynet: {interfaces: [a]}", "keynet: {interfaces: [a], route-lifetime: 1m}");
        slot("tun", "", "tun", "tun: {metric: 7}");
        slot("ports", "", "ports: {expose: {80: 8080}}");
        slot("agw", "", "agw");
        slot("kiss-server", "", "kiss-server");
        slot("messages", "", "messages", "messages: {mailbox: true}");
        slot(
                "routes",
                "",
                "{to: 10.7.0.0/25, via: 10.1.0.2}",
                "{to: default, via: 10.1.0.2}, {to: default, via: 10.2.0.2}",
                "{to: default, via: 10.2.0.2}, {to: default, via: 10.1.0.2}");
        slot("order", "a b c radio", "a b c radio", "radio c b a");
    }

    static IntStream seeds() {
        return IntStream.range(0, SEEDS);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aReloadedNodeIsLikeAFreshOneAndKeepsWhatDidNotChange(int seed) {
        Random random = new Random(seed * 7919L);
        String mesh = seed % 2 == 0 ? "dsr" : "aodv";
        Map<String, String> filled = vary(Map.of(), random, mesh);
        Bench bench = new Bench(Bench.BUILT_IN);
        List<Bench.Station> neighbors = neighbors(bench, mesh);
        Bench.Station station = bench.start("n", file(filled, mesh));

        for (int i = 0; i < RELOADS; i++) {
            keepBusy(bench, station, random);
            Map<String, String> next = vary(filled, random, mesh);
            Map<String, Component> before = station.parts();
            if (random.nextInt(4) == 0) {
                failToReload(bench, station, file(next, mesh));
                assertEquals(before.keySet(), station.parts().keySet());
            } else {
                station.reload(file(next, mesh));
                assertKept(filled, next, before, station.parts());
                filled = next;
            }
        }

        Bench other = new Bench(Bench.BUILT_IN);
        neighbors(other, mesh);
        Bench.Station fresh = other.start("n", file(filled, mesh));
        assertEquals(behaviour(other, fresh), behaviour(bench, station), file(filled, mesh));
        assertEquals(List.of(), station.reload("# A comment moves every line.\n" + file(filled, mesh)));

        keepBusy(bench, station, random);
        station.reload(BARE);
        neighbors.forEach(neighbor -> neighbor.node.close());
        bench.time.advance(Duration.ofSeconds(1));
        assertEquals(List.of("h:9"), station.openDevices());
        assertEquals(List.of(), station.node.stack().routes().all());
        assertEquals(0, bench.time.pendingTasks(), "something that was closed still has a timer");
    }

    private static List<Bench.Station> neighbors(Bench bench, String mesh) {
        return List.of(
                bench.start("wired", WIRED),
                bench.start("linked", LINKED),
                bench.start("meshed", MESHED.formatted(mesh)),
                bench.start("on-air", ON_AIR));
    }

    /** Leaves packets on their way. */
    private static void keepBusy(Bench bench, Bench.Station station, Random random) {
        bench.time.advance(Duration.ofSeconds(random.nextInt(30)));
        for (String target : TARGETS) {
            var unused = new NodeConsole(station.node).run("ping " + target + " --count 3", line -> {});
        }
        for (String line : List.of("ping 10.44.0.77", "ping 10.3.0.77", "msg N0BBB Hello", "msg N0CCC Hello")) {
            var unused = new NodeConsole(station.node).run(line, printed -> {});
        }
        StreamProtocol.all(station.node.stack())
                .forEach(streams -> call(streams, streams.name().equals("tcp") ? "10.44.0.2:7" : "N0CCC"));
        bench.time.advance(Duration.ofMillis(random.nextInt(3000)));
    }

    private static <A extends Address> void call(StreamProtocol<A> streams, String remote) {
        streams.connect(streams.parse(remote), new StreamHandler() {
            @Override
            public void readable(ByteStream stream) {}

            @Override
            public void failed(ByteStream stream, StreamException failure) {}
        });
    }

    /** The device that fails is opened last, when all the other interfaces have changed. */
    private static void failToReload(Bench bench, Bench.Station station, String file) {
        bench.busy.add("h:66");
        assertThrows(
                DeviceException.class,
                () -> station.reload(file.replace(
                        "protocols:", "  late: {layers: [udp: {listen: 'h:66', neighbors: ['h:99']}]}\nprotocols:")));
    }

    private static List<Object> behaviour(Bench bench, Bench.Station station) {
        // Neighbours take this long to forget a station's former addresses.
        bench.time.advance(Duration.ofMinutes(20));
        return List.of(
                List.copyOf(station.parts().keySet()),
                station.node.addresses().stream()
                        .filter(IPv4Address.class::isInstance)
                        .toList(),
                station.node.stack().components().stream()
                        .map(each -> each.getClass().getSimpleName() + each.xControl(IPv4Address.TYPE.localAddress()))
                        .toList(),
                station.openDevices(),
                station.node.view().read(CoreTables.INTERFACES).orElseThrow().rows().stream()
                        .map(row -> row.subList(0, row.size() - 1))
                        .toList(),
                station.type("lr"),
                station.type("set"),
                station.type("show"),
                station.type("help"),
                TARGETS.stream()
                        .filter(target -> station.parts().containsKey("ip") && station.reaches(target))
                        .toList());
    }

    private static void assertKept(
            Map<String, String> old,
            Map<String, String> now,
            Map<String, Component> before,
            Map<String, Component> after) {
        Predicate<String> same = pattern -> CHOICES.keySet().stream()
                .filter(slot -> slot.matches(pattern))
                .allMatch(slot -> Objects.equals(old.get(slot), now.get(slot)));
        boolean ipStays = same.test("ip")
                || Stream.of(old, now)
                        .noneMatch(each -> String.valueOf(each.get("ip")).contains("icmp"));
        after.forEach((name, part) -> {
            boolean stays =
                    switch (name) {
                        case "a.udp", "b.udp", "c.udp", "radio.kiss", "keynet" -> same.test(name);
                        case "a.impair" -> same.test("a.udp");
                        case "radio.auth", "radio.ax25" -> same.test("radio.(kiss|auth|ax25)");
                        case "agw", "kiss-server" -> same.test("radio.(kiss|auth|ax25)");
                        case "ip" -> ipStays;
                        case "tcp", "ports" -> ipStays && same.test("tcp");
                        case "rip" -> ipStays && same.test("rip");
                        case "dsr", "aodv" -> ipStays && same.test("mesh|c\\..*");
                        case "messages" ->
                            ipStays && same.test(name) && before.containsKey("ip") && after.containsKey("ip");
                        case "ospf", "tun" -> ipStays && same.test(name + "|order|.*address|.*udp|radio.*");
                        default -> throw new AssertionError(name);
                    };
            if (stays && before.containsKey(name)) {
                assertSame(before.get(name), part, name + " from " + old + " to " + now);
            }
        });
    }

    /** Fills the empty slots and changes a few of the others, so that the file is sound. */
    private static Map<String, String> vary(Map<String, String> old, Random random, String mesh) {
        while (true) {
            Map<String, String> next = new LinkedHashMap<>(old);
            int oneIn = 2 + random.nextInt(10);
            CHOICES.forEach((slot, choices) -> {
                if (!next.containsKey(slot) || random.nextInt(oneIn) == 0) {
                    next.put(slot, choices.get(random.nextInt(choices.size())));
                }
            });
            try {
                Node.check(NodeSpec.read(Path.of("n.yaml"), file(next, mesh), Bench.BUILT_IN), Bench.BUILT_IN);
                return next;
            } catch (BadInputException unsound) {
                // Draw again.
            }
        }
    }

    private static String file(Map<String, String> filled, String mesh) {
        BinaryOperator<String> fill = (slot, form) -> {
            String value = filled.getOrDefault(slot, "");
            return value.isEmpty() ? "" : form.replace("%", value);
        };
        StringBuilder file = new StringBuilder("interfaces:\n");
        for (String name : fill.apply("order", "%").split(" ", -1)) {
            String bottom = fill.apply(name + ".udp", "udp: {%, neighbors: ['h:1" + (name.charAt(0) - 'a' + 1) + "']}")
                    + fill.apply(name + ".kiss", "kiss: {tcp: 'air:1', %}");
            if (!bottom.isEmpty()) {
                file.append("  " + name + ": {" + fill.apply(name + ".address", "address: %, ") + "layers: [" + bottom);
                List.of("impair", "auth", "ax25")
                        .forEach(layer -> file.append(fill.apply(name + "." + layer, ", " + layer + ": {%}")));
                file.append("]}\n");
            }
        }
        file.append("protocols:\n");
        CHOICES.keySet().stream()
                .filter(slot -> !slot.matches(".*\\..*|routes|order"))
                .forEach(slot -> file.append(fill.apply(slot, "  - %\n").replace("MESH", mesh)));
        return file + fill.apply("routes", "routes: [%]\n");
    }

    private static void slot(String name, String... choices) {
        CHOICES.put(name, List.of(choices));
    }
}
