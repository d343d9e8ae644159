package io.pixstack.node.lab.file;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Location;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Schemas;
import io.pixstack.node.NodeFormat;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.UserFiles;
import io.pixstack.node.file.YAML;
import io.pixstack.node.lab.internal.ns2.ScenarioFiles;
import io.pixstack.node.lab.spec.LabSpec;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the description of a lab. Each refusal is a {@link BadInputException} with the file, the line and the cure. */
public final class LabFiles {
    private LabFiles() {}

    /** Reads a lab file and the files that it names, or a file or a folder in a {@link LabFormat}. */
    public static LabSpec read(Path file, Plugins plugins) {
        Location place = new Location(file.toString(), 0);
        if (Files.isDirectory(file)) {
            return plugins.all(LabFormat.class).stream()
                    .flatMap(format -> format.readFolder(file, plugins).stream())
                    .findFirst()
                    .orElseThrow(() -> new BadInputException(
                            place,
                            "this folder has no .lnx files and no topology; name a file in it, or another folder"));
        }
        if (ScenarioFiles.recognise(file).isPresent()) {
            throw new BadInputException(
                    place, "this is an ns-2 scenario file, not a lab file; give it as --movement FILE --traffic FILE");
        }
        String text = UserFiles.readText(file);
        Optional<LabFormat> format = LabFormat.find(file, text, plugins);
        if (format.isPresent()) {
            return place.attempt(() -> format.get().read(file, text, plugins));
        }
        Optional<NodeFormat> ofANode = NodeFormat.find(file, text, plugins);
        if (ofANode.isPresent()) {
            boolean readsNetworks = plugins.all(LabFormat.class).stream()
                    .anyMatch(each -> each.name().equals(ofANode.get().name()));
            throw new BadInputException(
                    place,
                    "this describes one node; run it with 'pixstack run', or "
                            + (readsNetworks
                                    ? "give 'pixstack lab' its folder"
                                    : "name it under 'nodes' in a lab file"));
        }
        return parse(YAML.parse(text, file.toString()), plugins);
    }

    /** Reads the content of a lab file, and the files that it names. */
    public static LabSpec parse(ConfigValue written, Plugins plugins) {
        return new LabKeys(plugins).parse(written);
    }

    /** Returns the content of the lab file that runs a pair of ns-2 scenario files. Without traffic, the nodes only move. */
    public static ConfigValue ofScenario(Path movement, @Nullable Path traffic) {
        ConfigValue.Mapping empty = new ConfigValue.Mapping(new Location("--movement", 0));
        ConfigValue.Mapping lab = empty.with(
                "field",
                empty.with("movement", movement.toString())
                        .with("template", FieldEntry.usualTemplate(empty.location())));
        return traffic == null
                ? lab
                : lab.with("traffic", new ConfigValue.Scalar(new Location("--traffic", 0), traffic.toString()));
    }

    /** Returns the JSON Schema of lab files, in the form of {@link OptionType#schema}. */
    public static Map<String, Object> schema(Plugins plugins) {
        Map<String, Object> hasNodes = Schemas.anyOf(
                Map.of("type", "object", "required", List.of("nodes")),
                Map.of("type", "object", "required", List.of("field")));
        return Schemas.with(
                Schemas.with(NodeSpec.schema(plugins), "title", "PixStack lab file"),
                "allOf",
                List.of(Schemas.group(LabKeys.ALL), hasNodes));
    }
}
