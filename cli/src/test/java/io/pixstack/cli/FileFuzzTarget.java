package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.Message;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.internal.Pcapng;
import io.pixstack.node.Node;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.internal.YAML;
import io.pixstack.node.lab.internal.LabSpec;
import io.pixstack.sim.internal.ns2.MovementFile;
import io.pixstack.sim.internal.ns2.TrafficFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Gives bytes to the reader of one kind of file, which may refuse them only with a {@link BadInputException}. */
final class FileFuzzTarget implements FuzzTarget {
    private static final Plugins PLUGINS = Plugins.load();
    private static final Path EXAMPLES = Path.of("../examples");
    private static final Path NAME = EXAMPLES.resolve("fuzzed");

    private interface Parser {
        void parse(byte[] input) throws IOException;
    }

    private final Parser parser;
    private final List<String> samples;

    private FileFuzzTarget(Parser parser, String... samples) {
        this.parser = parser;
        this.samples = List.of(samples);
    }

    static Map<String, FuzzTarget> all() {
        return new TreeMap<>(Map.of(
                "capture",
                        new FileFuzzTarget(
                                input -> Capture.read(new ByteArrayInputStream(input), () -> {}, packet -> {}),
                                "../integration-tests/src/test/resources/dsr-options.pcap",
                                "pcapng"),
                "node-file",
                        new FileFuzzTarget(
                                input -> Node.check(
                                        NodeSpec.parse(YAML.parse(text(input), NAME.toString()), "n", PLUGINS),
                                        PLUGINS),
                                "radio-mesh/a.yaml",
                                "docs"),
                "lab-file",
                        new FileFuzzTarget(
                                input -> LabSpec.parse(YAML.parse(text(input), NAME.toString()), PLUGINS),
                                "radio-mesh.yaml",
                                "moving-mesh.yaml",
                                "radio-field.yaml",
                                "keynet-radio.yaml"),
                "lnx", new FileFuzzTarget(FileFuzzTarget::check, "lnx/ring.net", "lnx"),
                "movement",
                        new FileFuzzTarget(
                                input -> MovementFile.read(new StringReader(text(input)), "fuzzed"),
                                "manet/setdest-real-10n-100s.tcl",
                                "manet/calibration/two-hops-move.tcl"),
                "traffic",
                        new FileFuzzTarget(
                                input -> TrafficFile.read(new StringReader(text(input)), "fuzzed"),
                                "manet/calibration/pairs-apart-cbr.tcl")));
    }

    @Override
    public void run(byte[] input) throws IOException {
        try {
            parser.parse(input);
        } catch (BadInputException refused) {
            if (refused.getMessage().isBlank()) {
                throw refused;
            }
        }
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        List<byte[]> seeds = new ArrayList<>();
        for (String sample : samples) {
            switch (sample) {
                case "pcapng" ->
                    seeds.add(Message.of(Pcapng.section())
                            .append(Pcapng.describe("lan", 1))
                            .append(Pcapng.packet(0, 1, Message.allocate(20)))
                            .toBytes());
                case "docs" ->
                    seeds.addAll(blocks(
                            "yaml",
                            "node-files",
                            "rip",
                            "ospf",
                            "keynet",
                            "filters",
                            "tun",
                            "udp-links",
                            "ethernet",
                            "radio"));
                case "lnx" ->
                    seeds.addAll(Stream.of(
                                    "interface if0 10.0.0.1/24 127.0.0.1:5000\nneighbor 10.0.0.2 at 127.0.0.1:5001 via if0\nrouting rip\nrip advertise-to 10.0.0.2\nroute 0.0.0.0/0 via 10.0.0.2\n",
                                    "localhost 5000\nlocalhost 5001 192.168.0.1 192.168.0.2\n",
                                    "localhost:5000\nlocalhost:5001 10.0.0.1 10.0.0.2\n",
                                    "{\"nodes\": [{\"name\": \"h1\", \"type\": \"host\"}, {\"name\": \"r1\", \"type\": \"router\"}], \"networks\": [{\"name\": \"n\", \"links\": [\"h1\", \"r1\"]}]}")
                            .map(text -> text.getBytes(UTF_8))
                            .toList());
                default -> seeds.add(Files.readAllBytes(EXAMPLES.resolve(sample)));
            }
        }
        return seeds;
    }

    private static List<byte[]> blocks(String language, String... pages) throws IOException {
        List<byte[]> blocks = new ArrayList<>();
        for (String page : pages) {
            Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
                    .matcher(Files.readString(Path.of("../docs", page + ".md")))
                    .results()
                    .forEach(block -> blocks.add(block.group(1).getBytes(UTF_8)));
        }
        return blocks;
    }

    /** These files are told apart by their content, and describe a node or a network. */
    private static void check(byte[] input) throws IOException {
        Path file = Files.write(Files.createTempFile("fuzzed", ".lnx"), input);
        try {
            try {
                Node.check(NodeSpec.read(file, PLUGINS), PLUGINS);
            } catch (BadInputException perhapsANetwork) {
                LabSpec.read(file, PLUGINS);
            }
        } finally {
            Files.delete(file);
        }
    }

    private static String text(byte[] input) {
        return new String(input, UTF_8);
    }
}
