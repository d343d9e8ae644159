package io.pixstack.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.YAML;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.LabResults;
import io.pixstack.node.lab.file.LabFiles;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.sim.media.WiFiOptions;
import io.pixstack.sim.motion.Position;
import io.pixstack.sim.motion.Track;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The keys of lab files that describe a field, and ns-2's files on the command line. */
class FieldFilesTest {
    private static final Plugins PLUGINS = Plugins.load();
    private static final String MANET = "../examples/manet/";
    private static final String OWN_NODES = """
            nodes:
              a: {interfaces: {w: {address: 10.0.9.1/16, layers: [ethernet: {device: w}]}}}
              b: {interfaces: {w: {address: 10.0.9.2/16, layers: [ethernet: {device: w}]}}}
            """;

    @Test
    void generatorsPlaceTheNodesThatTheyMake() {
        assertThat(places(lab("field: {nodes: 3, line: {}}"))).containsExactly("n0 0 0", "n1 200 0", "n2 400 0");
        assertThat(places(lab("field: {nodes: 3, grid: {spacing: 1.5km}}")))
                .containsExactly("n0 0 0", "n1 1500 0", "n2 0 1500");
        assertThat(places(lab("field: {nodes: 2, range: 1km, grid: {columns: 1}}")))
                .containsExactly("n0 0 0", "n1 0 800");
    }

    @Test
    void positionsPinANodeOrAddOne() {
        assertThat(places(lab("field: {nodes: 2, line: {}, positions: {base: [-5, 1km], n0: [7m, 8m]}}")))
                .containsExactly("n0 7 8", "n1 200 0", "base -5 1000");
        assertThat(places(lab(OWN_NODES + "field: {positions: {'b:w': [1, 2]}}")))
                .containsExactly("b:w 1 2");
    }

    @Test
    void aLayoutPlacesTheLabsOwnNodesUnlessItIsToldToMakeSome() {
        assertThat(places(lab(OWN_NODES + "field: {line: {}}"))).containsExactly("a 0 0", "b 200 0");
        assertThat(places(lab(OWN_NODES + "field: {nodes: [b, a], line: {}}"))).containsExactly("b 0 0", "a 200 0");
        assertThat(places(lab(OWN_NODES + "field: {nodes: 1, line: {}, positions: {a: [9, 9]}}")))
                .containsExactly("n0 0 0", "a 9 9");
    }

    @Test
    void wifiTakesItsOptionsAndItsSenseFollowsTheRange() {
        Options wifi = lab("field: {nodes: 2, line: {}, wifi: {data-rate: 11M, overhears: no}}")
                .media()
                .get("wifi");
        assertThat(wifi.get(WiFiOptions.DATA_RATE)).isEqualTo(11_000_000);
        assertThat(wifi.get(WiFiOptions.OVERHEARS)).isFalse();

        String crowd =
                "{duration: 2s, traffic: {random-flows: 8, every: 20ms}, field: {nodes: 8, line: {}, range: 100m, wifi: {%s}}}";
        LabResults usual = run(crowd.formatted(""));
        assertThat(run(crowd.formatted("sense-range: 220m"))).isEqualTo(usual);
        assertThat(run(crowd.formatted("sense-range: 550m"))).isNotEqualTo(usual);
    }

    private LabResults run(String text) {
        try (Lab lab = Lab.of(lab(text), Plugins.load())) {
            return lab.run();
        }
    }

    @Test
    void copiesCountUpTheTemplatesAddresses() {
        LabSpec spec = lab("""
                field:
                  nodes: 17
                  line: {}
                  template:
                    interfaces:
                      radio: {address: 10.44.0.250/16, layers: [kiss: {tcp: "127.0.0.1:1"}, ax25: {callsign: N0CALZ-1}]}
                      lan: {layers: [ethernet: {device: e, mac: "02:00:00:00:00:f8"}]}
                """);

        assertThat(field(spec).endpoints()).startsWith("n0:radio");
        assertThat(addresses(spec, 0)).contains("10.44.0.250", "N0CALZ-1", "02:00:00:00:00:f8");
        assertThat(addresses(spec, 14)).contains("10.44.1.8", "N0CALZ-15", "02:00:00:00:01:06");
        assertThat(addresses(spec, 16)).contains("10.44.1.10", "N0CAMA-2");
    }

    @Test
    void whatIsRandomFollowsTheSeedInForce() {
        String text = """
                field: {nodes: 4, random: {width: 1km, height: 1km, max-speed: 72km/h, min-speed: 20m/s}}
                traffic: {random-flows: 12, every: 1s, start: 5s, spread: 10s}
                """;
        LabSpec first = lab(text);
        LabSpec second = lab(text + "seed: 2");

        assertThat(first.withSeed(2).flows()).isEqualTo(second.flows()).isNotEqualTo(first.flows());
        assertThat(places(first.withSeed(2))).isEqualTo(places(second)).isNotEqualTo(places(first));
        assertThat(first.flows())
                .extracting(flow -> flow.from() + flow.to())
                .hasSize(12)
                .doesNotHaveDuplicates();
        assertThat(first.flows()).allSatisfy(flow -> {
            assertThat(flow.from()).isNotEqualTo(flow.to());
            assertThat(flow.start()).isBetween(Duration.ofSeconds(5), Duration.ofSeconds(15));
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            field: {nodes: 2}|nothing places the field's nodes
            field: {line: {}}|the field's 'nodes' is missing
            field: {nodes: 2, line: {}, grid: {}}|'line' and 'grid' both place the nodes
            field: {nodes: 10001, line: {}}|'10001' is not allowed here; write a whole number from 1 to 10000
            field: {nodes: [a], line: {}}|unknown node 'a'
            field: {nodes: 2, line: {spacing: 2mi}}|'2mi' is not a length
            field: {nodes: 2, line: {}, range: 0m}|'0.0' is not allowed here; write a length above zero
            field: {nodes: 2, line: {}, wifi: {sense-range: 100m}}|'sense-range' is less than
            field: {nodes: 2, random: {width: 9, height: 9, max-speed: 20m}}|'20m' is not a speed
            field: {nodes: 2, random: {width: 9, height: 9, max-speed: 2, min-speed: 0}}|'0.0' is not allowed here; write a speed above zero
            field: {nodes: 2, random: {width: 9, height: 9, max-speed: 2, min-speed: 3}}|'min-speed' is above 'max-speed'
            field: {nodes: 2, random: {width: 9, height: 9, pause: 1s}}|'pause' is for nodes that move
            field: {positions: {a: [1, 2, 3]}}|expected a position here
            field: {movement: nowhere.tcl}|nowhere.tcl: there is no such file
            field: {nodes: 51, movement: ../examples/manet/move-p900-a.tcl}|the field has 51 nodes and its movement file has 50
            field: {nodes: 255, line: {}, template: ../examples/radio-mesh/a.yaml}|there are addresses for only 254 nodes
            {field: {nodes: 2, line: {}}, traffic: {random-flows: 3, every: 1s}}|the nodes make only 2 pairs
            {field: {nodes: 2, line: {}}, traffic: {random-flows: 1, from: n0, every: 1s}}|'random-flows' chooses the nodes
            """)
    void aMistakeIsRefusedWithItsLineAndCure(String line, String message) {
        assertThatThrownBy(() -> lab(line))
                .isInstanceOf(BadInputException.class)
                .hasMessageMatching("\\S+\\.yaml:\\d: .*")
                .hasMessageContaining(message);
    }

    @Test
    void aMovementFileRunsFifteenMinutesUnlessItNamesALaterTime(@TempDir Path folder) throws IOException {
        Path late = Files.writeString(
                folder.resolve("late.tcl"),
                "$node_(0) set X_ 1; $node_(0) set Y_ 1; $ns_ at 1000 {$node_(0) setdest 2 2 1}",
                StandardCharsets.UTF_16);

        assertThat(lab("field: {movement: " + MANET + "move-p900-a.tcl}").duration())
                .hasSeconds(900);
        assertThat(lab("field: {movement: '" + late + "'}").duration()).hasSeconds(1060);
    }

    @Test
    void ns2FilesRunFromTheCommandLine() {
        Invoked run = Invoked.pixstack(
                "lab",
                "--json",
                "--duration",
                "2s",
                "--movement",
                MANET + "calibration/two-hops-move.tcl",
                "--traffic",
                MANET + "calibration/two-hops-cbr.tcl");

        assertThat(run.status()).isZero();
        assertThat(run.out()).containsPattern("\"mean_hops\": ?2\\b");
    }

    @Test
    void fiftyMovingNodesDeliverNearlyAllWithFewRoutingPackets() {
        Invoked run = Invoked.pixstack(
                "lab",
                "--json",
                "--duration",
                "300s",
                "--movement",
                MANET + "move-p0-a.tcl",
                "--traffic",
                MANET + "cbr-a.tcl");

        assertThat(figure(run, "delivery_ratio")).isGreaterThan(0.996);
        assertThat(figure(run, "routing_transmissions")).isLessThan(figure(run, "sent") / 4);
    }

    @ParameterizedTest
    @CsvSource({"one-hop, 15800", "two-hops, 7820", "three-hops, 5213", "pairs-sharing, 15893", "pairs-apart, 31562"})
    void aSaturatedChannelCarriesWhatItDoesInNs2(String name, int inNs2) {
        String files = MANET + "calibration/" + name;
        Invoked run = Invoked.pixstack(
                "lab",
                "--json",
                "--duration",
                "61s",
                "--movement",
                files + "-move.tcl",
                "--traffic",
                files + "-cbr.tcl");

        assertThat(figure(run, "delivered")).isBetween(0.9 * inNs2, 1.1 * inNs2);
    }

    @Test
    void aFlowToANodeThatDoesNotExistIsRefusedAtItsLine() {
        Invoked run = Invoked.pixstack(
                "lab", "--movement", MANET + "setdest-real-10n-100s.tcl", "--traffic", MANET + "cbr-a.tcl");

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("cbr-a.tcl:10: there is no node 15: the nodes are 0 to 9");
    }

    @Test
    void checkKnowsNs2FilesByTheirContentAndLabPointsToTheOptions() {
        assertThat(Invoked.pixstack("check", MANET + "move-p0-a.tcl", MANET + "cbr-a.tcl")
                        .out())
                .contains("ns-2 movement of 50 nodes", "ns-2 traffic of 20 flows");
        assertThat(Invoked.pixstack("lab", MANET + "cbr-a.tcl").err()).contains("--movement FILE --traffic FILE");
    }

    @Test
    void aCaptureCannotReplaceAScenarioFile(@TempDir Path folder) throws IOException {
        Path movement = Files.copy(Path.of(MANET, "calibration/one-hop-move.tcl"), folder.resolve("m.tcl"));
        Path lab = Files.writeString(folder.resolve("lab.yaml"), "field: {movement: m.tcl}");

        assertThat(Invoked.pixstack("lab", lab.toString(), "--pcap", movement.toString())
                        .err())
                .contains("the lab reads this file");
    }

    @ParameterizedTest
    @ValueSource(strings = {"moving-mesh.yaml", "radio-field.yaml"})
    void theExamplesMeetTheirExpectationsWithNoWarning(String name) {
        Invoked run = Invoked.pixstack("lab", "../examples/" + name, "--json");

        assertThat(run.err()).isEmpty();
        assertThat(run.status()).isZero();
    }

    private static LabSpec lab(String text) {
        return LabFiles.parse(YAML.parse(text, "lab.yaml"), PLUGINS);
    }

    private static LabSpec.Field field(LabSpec spec) {
        return spec.field().orElseThrow();
    }

    private static String addresses(LabSpec spec, int index) {
        StringJoiner all = new StringJoiner(" ");
        for (NodeSpec.Interface each : spec.nodes().get(index).interfaces()) {
            all.add(String.valueOf(each.address()));
            each.layers().forEach(layer -> layer.provider().options().stream()
                    .filter(layer.options()::has)
                    .forEach(option -> all.add(String.valueOf(layer.options().get(option)))));
        }
        return all.toString();
    }

    private static List<String> places(LabSpec spec) {
        List<String> places = new ArrayList<>();
        for (Track track : field(spec).movement().tracks(spec.seed(), spec.duration())) {
            Position start = track.positionAt(Duration.ZERO);
            places.add(field(spec).endpoints().get(places.size()) + " " + Math.round(start.x()) + " "
                    + Math.round(start.y()));
        }
        return places;
    }

    private static double figure(Invoked run, String key) {
        Matcher value = Pattern.compile('"' + key + "\": ?([0-9.]+)").matcher(run.out());
        assertThat(value.find()).as(run.err()).isTrue();
        return Double.parseDouble(value.group(1));
    }

    @Test
    void nodesKeepTheNumbersOfTheirMovementFile(@TempDir Path place) throws IOException {
        Path movement = Files.writeString(place.resolve("move.tcl"), """
            $node_(1) set X_ 100; $node_(1) set Y_ 50
            $node_(2) set X_ 300; $node_(2) set Y_ 50
            $node_(7) set X_ 500; $node_(7) set Y_ 50
            """);
        String flow = """
            set udp [new Agent/UDP]; $ns_ attach-agent $node_(1) $udp
            set null [new Agent/Null]; $ns_ attach-agent $node_(%d) $null
            set cbr [new Application/Traffic/CBR]; $cbr set interval_ 1; $cbr attach-agent $udp
            $ns_ connect $udp $null; $ns_ at 1 "$cbr start"
            """;
        Path traffic = place.resolve("cbr.tcl");
        String[] line = {"lab", "--movement", movement.toString(), "--traffic", traffic.toString(), "--duration", "5s"};

        Files.writeString(traffic, flow.formatted(7));
        assertThat(Invoked.pixstack(line).out()).containsPattern("n1\\W+n2\\W+n7");
        Files.writeString(traffic, flow.formatted(0));
        assertThat(Invoked.pixstack(line).err())
                .contains("cbr.tcl:2: there is no node 0: the nodes are 1 to 7, with gaps");
    }
}
