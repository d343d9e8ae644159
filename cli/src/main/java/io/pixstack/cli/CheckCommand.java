package io.pixstack.cli;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.util.Text;
import io.pixstack.node.Node;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.internal.FileKinds;
import io.pixstack.node.internal.ScenarioFiles;
import io.pixstack.node.internal.UserFiles;
import io.pixstack.node.internal.YAML;
import io.pixstack.node.internal.lnx.CourseFile;
import io.pixstack.node.internal.lnx.CourseNetwork;
import io.pixstack.node.lab.internal.AddressClashes;
import io.pixstack.node.lab.internal.LabSpec;
import io.pixstack.node.lab.internal.Simulation;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code pixstack check}. */
@Command(name = "check", description = "Validate files without opening a device, and show what they would build.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class CheckCommand implements Callable<Integer> {
    /** How many stacks are shown of a lab with a field, most of whose nodes are copies. */
    private static final int FIELD_STACKS = 3;

    @ParentCommand
    Main main;

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description =
                    "A node file, a lab file, an ns-2 movement or traffic file, a .lnx, .net or .json file, or a folder of .lnx files.")
    List<Path> files;

    private final List<CourseFile> courseNodes = new ArrayList<>();

    @Override
    public Integer call() {
        int status = Main.SUCCESS;
        for (Path file : files) {
            try {
                Node.Checked checked = check(file);
                String name = Text.escape(file.toString());
                main.out().println(name + ": ok");
                checked.description().forEach(main.out()::println);
                checked.warnings().forEach(warning -> main.complain(name + ": warning: " + warning));
            } catch (BadInputException e) {
                status = main.report(e);
            } catch (IOException e) {
                status = main.report(UserFiles.unreadable(file, e));
            }
        }
        CourseNetwork.disputes(courseNodes).forEach(warning -> main.complain("warning: " + warning));
        return status;
    }

    private Node.Checked check(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            return checkLab(LabSpec.read(file, main.plugins()));
        }
        Optional<ScenarioFiles.Kind> scenario = ScenarioFiles.recognise(file);
        if (scenario.isPresent()) {
            try (Reader stream = ScenarioFiles.open(file, scenario.get())) {
                return ScenarioCheck.check(scenario.get(), file, stream);
            }
        }
        String text = UserFiles.readText(file);
        Optional<ScenarioFiles.Kind> piped = ScenarioFiles.recognise(text);
        if (piped.isPresent()) {
            return ScenarioCheck.check(piped.get(), file, new StringReader(text));
        }
        Optional<CourseFile> course = CourseFile.recognise(file, text);
        if (course.isPresent()) {
            return check(course.get());
        }
        ConfigValue written = YAML.parse(text, file.toString());
        if (!FileKinds.isLab(written)) {
            return Node.check(NodeSpec.parse(written, FileKinds.nameFrom(file), main.plugins()), main.plugins());
        }
        // A pipe has no folder, so the files that its lab names are sought in the working one.
        ConfigValue lab = isPipe(file) ? YAML.parse(text, "(pipe)") : written;
        return checkLab(LabSpec.parse(lab, main.plugins()));
    }

    /** Standard input counts even when the shell has opened it on a file. */
    private static boolean isPipe(Path file) {
        return !Files.isRegularFile(file) || file.equals(Path.of("/dev/stdin")) || file.startsWith("/dev/fd");
    }

    private Node.Checked check(CourseFile file) {
        if (file.isTopology()) {
            // Its links are made to fit, so its nodes need not all be built at once.
            LabSpec spec = file.lab(main.plugins());
            return describeLab(
                    spec,
                    Stream.concat(spec.warnings().stream(), AddressClashes.among(spec.nodes()).stream())
                            .toList());
        }
        Node.Checked checked = Node.check(file.node(main.plugins()), main.plugins());
        courseNodes.add(file);
        return checked;
    }

    private Node.Checked checkLab(LabSpec spec) {
        List<String> warnings;
        try (Simulation lab = new Simulation(spec, main.plugins())) {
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
        LabSpec.Field field = spec.field();
        if (field != null) {
            description.add("field of " + count(field.endpoints(), "node") + ", with a range of "
                    + Math.round(field.range()) + "m");
        }
        int total = spec.nodes().size();
        int shown = field == null ? total : FIELD_STACKS;
        Set<String> said = new HashSet<>();
        for (int i = 0; i < total; i++) {
            NodeSpec node = spec.nodes().get(i);
            Node.Checked checked = Node.check(node, main.plugins());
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

    static String count(List<?> things, String noun) {
        return things.size() + " " + noun + (things.size() == 1 ? "" : "s");
    }
}
