package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.Message;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.file.Pcapng;
import io.pixstack.keynet.IdentityFiles;
import io.pixstack.node.Node;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.UserFiles;
import io.pixstack.node.file.YAML;
import io.pixstack.node.internal.environment.StateFiles;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.file.LabFiles;
import io.pixstack.node.lab.internal.ns2.MovementFile;
import io.pixstack.node.lab.internal.ns2.ScenarioFiles;
import io.pixstack.node.lab.internal.ns2.TrafficFile;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.node.lab.sweep.SweepResults;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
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
                                input -> assemble(LabFiles.parse(YAML.parse(text(input), NAME.toString()), PLUGINS)),
                                "radio-mesh.yaml",
                                "moving-mesh.yaml",
                                "radio-field.yaml",
                                "radio-transfer.yaml",
                                "keynet-radio.yaml"),
                "identity", new FileFuzzTarget(saved(IdentityFiles::open), "identity"),
                "state", new FileFuzzTarget(saved(StateFiles::load), "state"),
                "sweep-csv", new FileFuzzTarget(saved(FileFuzzTarget::merge), "sweep"),
                "encodings", new FileFuzzTarget(saved(FileFuzzTarget::decode), "encodings"),
                "lnx", new FileFuzzTarget(saved(FileFuzzTarget::check), "lnx/ring.net", "lnx"),
                "movement",
                        new FileFuzzTarget(
                                input -> MovementFile.read(new StringReader(text(input)), "fuzzed"),
                                "manet/setdest-real-10n-100s.tcl",
                                "manet/calibration/two-hops-move.tcl"),
                "traffic",
                        new FileFuzzTarget(
                                input -> TrafficFile.read(new StringReader(text(input)), "fuzzed"),
                                "manet/calibration/pairs-apart-cbr.tcl",
                                "manet/ftp-a.tcl")));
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
                            "reference/node-files",
                            "guides/router",
                            "reference/rip",
                            "reference/ospf",
                            "reference/keynet",
                            "reference/filters",
                            "reference/tun",
                            "reference/udp-links",
                            "reference/radio"));
                case "lnx" ->
                    seeds.addAll(Stream.of(
                                    "interface if0 10.0.0.1/24 127.0.0.1:5000\nneighbor 10.0.0.2 at 127.0.0.1:5001 via if0\nrouting rip\nrip advertise-to 10.0.0.2\nroute 0.0.0.0/0 via 10.0.0.2\n",
                                    "localhost 5000\nlocalhost 5001 192.168.0.1 192.168.0.2\n",
                                    "localhost:5000\nlocalhost:5001 10.0.0.1 10.0.0.2\n",
                                    "{\"nodes\": [{\"name\": \"h1\", \"type\": \"host\"}, {\"name\": \"r1\", \"type\": \"router\"}], \"networks\": [{\"name\": \"n\", \"links\": [\"h1\", \"r1\"]}]}")
                            .map(text -> text.getBytes(UTF_8))
                            .toList());
                case "identity" -> seeds.add(written(IdentityFiles::open));
                case "state" -> seeds.add(written(file -> StateFiles.store(file, "lan.ethernet.mac", Long.MAX_VALUE)));
                case "sweep" ->
                    seeds.add(Invoked.pixstack(
                                    "sweep",
                                    "../examples/radio-mesh.yaml",
                                    "--duration=1m",
                                    "--seeds=1,2",
                                    "--vary=links.loss=0%,10%",
                                    "--per-run")
                            .out()
                            .getBytes(UTF_8));
                case "encodings" ->
                    Stream.of("UTF-8", "UTF-16", "UTF-16LE", "UTF-32")
                            .forEach(name -> seeds.add(
                                    "\ufeff# caf\u00e9\r\n$node_(0) set X_ 1.0\r\n".getBytes(Charset.forName(name))));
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

    private static Parser saved(Consumer<Path> reader) {
        return input -> {
            Path file = Files.write(Files.createTempFile("fuzzed", ".lnx"), input);
            try {
                reader.accept(file);
            } finally {
                Files.delete(file);
            }
        };
    }

    private static byte[] written(Consumer<Path> writer) throws IOException {
        Path folder = Files.createTempDirectory("seed");
        Path file = folder.resolve("seed");
        writer.accept(file);
        byte[] bytes = Files.readAllBytes(file);
        Files.delete(file);
        Files.delete(folder);
        return bytes;
    }

    /** These files are told apart by their content, and describe a node or a network. */
    private static void check(Path file) {
        try {
            Node.check(NodeSpec.read(file, PLUGINS), PLUGINS);
        } catch (BadInputException perhapsANetwork) {
            assemble(LabFiles.read(file, PLUGINS));
        }
    }

    /** Many of a lab's mistakes show only when its parts are joined. A large lab would slow the search. */
    private static void assemble(LabSpec spec) {
        if (spec.nodes().size() <= 30 && spec.duration().toHours() < 24) {
            Lab.of(spec, PLUGINS).close();
        }
    }

    private static void decode(Path file) {
        ScenarioFiles.recognise(file);
        UserFiles.readText(file);
    }

    private static void merge(Path file) {
        SweepResults results = SweepResults.merge(List.of(file));
        results.means();
        try {
            results.writeReport(OutputStream.nullOutputStream());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String text(byte[] input) {
        return new String(input, UTF_8);
    }
}
