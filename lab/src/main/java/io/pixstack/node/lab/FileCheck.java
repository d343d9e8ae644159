package io.pixstack.node.lab;

import static io.pixstack.node.lab.internal.ns2.ScenarioCheck.count;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import io.pixstack.node.Node;
import io.pixstack.node.NodeFormat;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.FileKinds;
import io.pixstack.node.file.UserFiles;
import io.pixstack.node.file.YAML;
import io.pixstack.node.lab.file.LabFiles;
import io.pixstack.node.lab.file.LabFormat;
import io.pixstack.node.lab.internal.network.AddressClashes;
import io.pixstack.node.lab.internal.network.Wiring;
import io.pixstack.node.lab.internal.ns2.ScenarioCheck;
import io.pixstack.node.lab.internal.ns2.ScenarioFiles;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.sim.media.Propagation;
import io.pixstack.sim.media.PropagationProvider;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Validates files of every kind without opening a device, and describes what they would build, as {@code check} does. */
public final class FileCheck {
    /** How many stacks are shown of a lab with a field, most of whose nodes are copies. */
    private static final int FIELD_STACKS = 3;

    private final Plugins plugins;
    private final Map<NodeFormat, Map<Path, String>> nodeFiles = new LinkedHashMap<>();

    public FileCheck(Plugins plugins) {
        this.plugins = plugins;
    }

    /**
     * Checks a node file, a lab file, an ns-2 file, or a file or folder in a plug-in's format.
     *
     * @throws BadInputException with the file, the line and the cure
     */
    public Node.Checked check(Path file) {
        if (Files.isDirectory(file)) {
            return checkLab(LabFiles.read(file, plugins));
        }
        try {
            Optional<ScenarioFiles.Kind> scenario = ScenarioFiles.recognise(file);
            if (scenario.isPresent()) {
                try (Reader stream = ScenarioFiles.open(file, scenario.get())) {
                    return ScenarioCheck.check(scenario.get(), file, stream);
                }
            }
            String text = UserFiles.readText(file);
            Optional<ScenarioFiles.Kind> piped = ScenarioFiles.recognise(text);
            return piped.isPresent()
                    ? ScenarioCheck.check(piped.get(), file, new StringReader(text))
                    : check(file, text);
        } catch (IOException e) {
            throw UserFiles.unreadable(file, e);
        }
    }

    /** Returns a warning for each disagreement among the node files that have been checked. */
    public List<String> disagreements() {
        return nodeFiles.entrySet().stream()
                .flatMap(each -> each.getKey().compare(each.getValue()).stream())
                .toList();
    }

    private Node.Checked check(Path file, String text) {
        Optional<LabFormat> ofALab = LabFormat.find(file, text, plugins);
        if (ofALab.isPresent()) {
            LabSpec spec =
                    new Location(file.toString(), 0).attempt(() -> ofALab.get().read(file, text, plugins));
            return ofALab.get().makesLinksThatFit()
                    ? describeLab(
                            spec,
                            Stream.concat(spec.warnings().stream(), AddressClashes.among(spec.nodes()).stream())
                                    .toList())
                    : checkLab(spec);
        }
        Optional<NodeFormat> ofANode = NodeFormat.find(file, text, plugins);
        if (ofANode.isPresent()) {
            Node.Checked checked = Node.check(NodeSpec.read(file, text, plugins), plugins);
            nodeFiles
                    .computeIfAbsent(ofANode.get(), format -> new LinkedHashMap<>())
                    .put(file, text);
            return checked;
        }
        ConfigValue written = YAML.parse(text, file.toString());
        if (!FileKinds.isLab(written)) {
            return Node.check(NodeSpec.parse(written, FileKinds.nameFrom(file), plugins), plugins);
        }
        // A pipe has no folder, so the files that its lab names are sought in the working one.
        return checkLab(LabFiles.parse(isPipe(file) ? YAML.parse(text, "(pipe)") : written, plugins));
    }

    /** Standard input counts even when the shell has opened it on a file. */
    private static boolean isPipe(Path file) {
        return !Files.isRegularFile(file) || file.equals(Path.of("/dev/stdin")) || file.startsWith("/dev/fd");
    }

    private Node.Checked checkLab(LabSpec spec) {
        List<String> warnings;
        try (Lab lab = Lab.of(spec, plugins)) {
            warnings = lab.warnings();
        }
        return describeLab(spec, warnings);
    }

    private Node.Checked describeLab(LabSpec spec, List<String> ofTheWhole) {
        List<String> description = new ArrayList<>();
        List<String> warnings = new ArrayList<>(ofTheWhole);
        description.add("lab of " + count(spec.nodes(), "node") + ", " + count(spec.links(), "link") + ", "
                + count(spec.flows(), "flow") + " and " + count(spec.events(), "event") + ", for "
                + Text.duration(spec.duration()));
        LabSpec.Field field = spec.field().orElse(null);
        if (field != null) {
            description.add("field of " + count(field.endpoints(), "node") + ", with a range of "
                    + Math.round(field.range()) + "m" + describePropagation(field, spec.seed()));
        }
        int total = spec.nodes().size();
        int shown = field == null ? total : FIELD_STACKS;
        Set<String> said = new HashSet<>();
        for (int i = 0; i < total; i++) {
            NodeSpec node = spec.nodes().get(i);
            Node.Checked checked = Node.check(node, plugins);
            if (i < shown) {
                description.addAll(checked.description());
            }
            for (String warning : checked.warnings()) {
                if (said.add(warning) || i < shown) {
                    warnings.add(node.name() + " " + warning);
                }
            }
        }
        if (shown < total) {
            description.add("and " + count(spec.nodes().subList(shown, total), "more node"));
        }
        return new Node.Checked(description, warnings);
    }

    private static String describePropagation(LabSpec.Field field, long seed) {
        String name = field.propagation().provider().name();
        if (name.equals(PropagationProvider.DEFAULT)) {
            return "";
        }
        Propagation model = Wiring.propagation(field, seed);
        long horizon = Math.round(model.horizon(model.mostPathLoss()));
        return " and " + name + " propagation"
                + (horizon > Math.round(field.range()) ? ", in which the luckiest frame goes " + horizon + "m" : "");
    }
}
