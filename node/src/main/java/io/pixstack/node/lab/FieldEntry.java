package io.pixstack.node.lab;

import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.internal.ScenarioFiles;
import io.pixstack.node.lab.internal.LabTrees;
import io.pixstack.sim.media.WiFiSettings;
import io.pixstack.sim.ns2.MovementFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The {@code field} key of a lab file. */
record FieldEntry(LabSpec.Field field, List<NodeSpec> made, MovementFile file) {
    private static final Option<Path> MOVEMENT = Option.required("movement", OptionType.PATH, "an ns-2 movement file");
    private static final Option<ConfigValue> TEMPLATE = Option.optional("template", LabFile.ANY, "the node to copy");

    static FieldEntry parse(ConfigValue written, Plugins plugins) {
        Options field = Options.parse(written, List.of(MOVEMENT, TEMPLATE));
        MovementFile file = ScenarioFiles.movement(field.get(MOVEMENT));
        NodeSpec template = LabFile.node(
                field.find(TEMPLATE).orElseGet(() -> LabTrees.usualTemplate(written.location())), "n0", plugins);
        List<NodeSpec> made = new ArrayList<>();
        for (int i = 0; i < file.tracks().size(); i++) {
            made.add(Template.copy(template, "n" + i, i));
        }
        List<String> names = made.stream().map(NodeSpec::name).toList();
        return new FieldEntry(
                new LabSpec.Field(names, file, 250, WiFiSettings.CLASSIC, written.location()), made, file);
    }
}
