package org.example.beam;

import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.LabBuilder;
import io.pixstack.node.lab.file.LabFormat;
import io.pixstack.node.lab.spec.LabSpec;
import java.nio.file.Path;
import java.util.List;

/** A network: the line {@code lamps}, and then a line for each of them. */
public final class LampsFile extends AbstractProvider implements LabFormat {
    public LampsFile() {
        super("lamps", "Lamps that all see each other.");
    }

    @Override
    public boolean recognizes(Path file, String text) {
        return text.startsWith("lamps\n");
    }

    @Override
    public LabSpec read(Path file, String text, Plugins plugins) {
        List<NodeSpec> nodes = text.lines()
                .skip(1)
                .map(line -> new LampFile().read(file, line, plugins))
                .toList();
        LabBuilder lab = Lab.builder(plugins);
        nodes.forEach(lab::node);
        return lab.link(nodes.stream().map(NodeSpec::name).toArray(String[]::new))
                .spec();
    }
}
