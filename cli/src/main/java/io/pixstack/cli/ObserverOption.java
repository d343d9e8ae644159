package io.pixstack.cli;

import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Location;
import io.pixstack.api.config.Options;
import io.pixstack.api.util.Text;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.YAML;
import io.pixstack.node.observe.NodeObserver;
import io.pixstack.node.observe.ObserverProvider;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Option;

/** The argument that adds plug-ins' observers to a node or a lab. */
final class ObserverOption {
    @Option(
            names = "--observer",
            paramLabel = "NAME[={OPTIONS}]",
            description = "Add a plug-in's observer, with its options in YAML. Repeatable.")
    List<String> written = new ArrayList<>();

    List<NodeObserver> create(Plugins plugins, Consumer<String> output) {
        Location place = new Location("--observer", 0);
        return written.stream()
                .map(text -> place.attempt(() -> {
                    String[] parts = text.split("=", 2);
                    ObserverProvider provider = plugins.named(ObserverProvider.class, "observer", parts[0]);
                    ConfigValue options = YAML.parseTyped(parts.length > 1 ? parts[1].strip() : "", place);
                    return provider.create(
                            Options.parse(options, provider.options()), line -> output.accept(Text.escape(line)));
                }))
                .toList();
    }
}
