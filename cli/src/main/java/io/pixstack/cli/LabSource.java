package io.pixstack.cli;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.config.OptionType;
import io.pixstack.node.Plugins;
import io.pixstack.node.lab.internal.FieldMovement;
import io.pixstack.node.lab.internal.LabOverrides;
import io.pixstack.node.lab.internal.LabSpec;
import io.pixstack.node.lab.internal.LabTrees;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that say which lab to run. */
final class LabSource {
    static final String SET_HELP = "Change an option on every node that has it, as in dsr.cache=link, "
            + "or a key of the lab file, as in links.loss=10%%. Repeatable.";

    @Parameters(
            arity = "0..1",
            paramLabel = "FILE",
            description = "A lab file, a .net or .json topology, or a folder of .lnx files.")
    @Nullable
    Path file;

    @Option(
            names = "--movement",
            paramLabel = "FILE",
            description = "In place of a lab file: an ns-2 movement file, whose nodes run DSR on 802.11.")
    @Nullable
    Path movement;

    @Option(names = "--traffic", paramLabel = "FILE", description = "With --movement: an ns-2 file of CBR traffic.")
    @Nullable
    Path traffic;

    @Option(names = "--duration", paramLabel = "T", description = "Replace the file's duration, as in 90s or 2h.")
    @Nullable
    String duration;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = SET_HELP)
    List<String> settings = new ArrayList<>();

    /** What a sweep sets besides, for one of its runs. */
    Map<String, String> varied = Map.of();

    /** Returns the lab file, or else the movement file. */
    Path path() {
        if (file != null && (movement != null || traffic != null)) {
            throw new BadInputException("give a lab file, or --movement and --traffic, but not both; "
                    + "a lab file names ns-2 files under 'field' and 'traffic'");
        }
        Path path = file != null ? file : movement;
        if (path == null) {
            throw new BadInputException(
                    traffic != null
                            ? "--traffic needs --movement FILE, which places the nodes"
                            : "name a lab FILE, or give --movement FILE --traffic FILE");
        }
        return path;
    }

    LabSpec read(Plugins plugins) {
        Path path = path();
        LabOverrides overrides = LabOverrides.parse(settings);
        for (Map.Entry<String, String> value : varied.entrySet()) {
            overrides = overrides.with("--vary", value.getKey(), value.getValue());
        }
        LabSpec spec = file != null
                ? overrides.read(path, plugins)
                : overrides.apply(LabTrees.scenario(path, traffic), plugins);
        try {
            return duration == null ? spec : spec.withDuration(OptionType.DURATION.parse(duration));
        } catch (BadInputException e) {
            throw e.at(new Location("--duration", 0));
        }
    }

    /** Returns the files that a lab was read from, which no output may replace. */
    List<Path> inputs(LabSpec spec) {
        Set<Path> inputs = new LinkedHashSet<>(List.of(path()));
        spec.nodes().forEach(node -> inputs.add(Path.of(node.location().file())));
        spec.traffic().forEach(flow -> inputs.add(Path.of(flow.location().file())));
        FieldMovement.fileOf(spec.field()).ifPresent(recorded -> inputs.add(Path.of(recorded.file())));
        return List.copyOf(inputs);
    }
}
