package io.pixstack.node;

import io.pixstack.api.Controls;
import io.pixstack.api.Environment;
import io.pixstack.api.Event;
import io.pixstack.api.StackInterface;
import io.pixstack.api.config.Option;
import io.pixstack.api.util.Text;
import io.pixstack.node.file.OptionText;
import io.pixstack.node.internal.console.Columns;
import io.pixstack.node.internal.environment.InertEnvironment;
import io.pixstack.node.observe.NodeView;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Builds a node where it can touch nothing, and describes the result. */
final class NodeCheck {
    private NodeCheck() {}

    static Node.Checked run(NodeSpec spec, Plugins plugins) {
        List<String> warnings = new ArrayList<>();
        Environment environment = new InertEnvironment(event -> {
            if (event.kind() == Event.Kind.WARNING) {
                warnings.add(event.scope() + ": " + event.text());
            }
        });
        try (Node node = Node.build(spec, plugins, environment)) {
            return new Node.Checked(describe(node), List.copyOf(warnings));
        }
    }

    private static List<String> describe(Node node) {
        List<String> lines = new ArrayList<>();
        lines.add("node " + Text.escape(node.name()));
        Map<String, List<NodeView.Part>> parts =
                node.view().parts().stream().collect(Collectors.groupingBy(NodeView.Part::interfaceName));
        for (StackInterface each : node.stack().interfaces()) {
            lines.add("  interface " + Text.escape(each.name())
                    + each.address().map(address -> ", " + address).orElse("")
                    + (each.hasAutoAddress() ? " (auto)" : "") + ", layers bottom first");
            Columns layers = new Columns();
            for (NodeView.Part layer : parts.getOrDefault(each.name(), List.of())) {
                String mtu = layer.component()
                        .xControl(Controls.MTU)
                        .map(bytes -> "MTU " + bytes)
                        .orElse("");
                layers.add("", "", layer.provider().name(), mtu, options(layer));
            }
            lines.addAll(layers.lines());
        }
        for (NodeView.Part part : node.view().parts()) {
            if (part.interfaceName().isEmpty()) {
                lines.addAll(new Columns()
                        .add("", "protocol " + part.provider().name(), options(part))
                        .lines());
            }
        }
        node.spec().routes().forEach(route -> lines.add("  route " + route.to() + " via " + route.via()));
        return List.copyOf(lines);
    }

    private static String options(NodeView.Part part) {
        List<Option<?>> declared = part.provider().options();
        // A wrong rate spoils every timeout above it, so one that nobody wrote is shown too.
        Stream<String> assumed = declared.stream()
                .filter(option ->
                        option.name().endsWith("rate") && !part.options().has(option))
                .flatMap(option ->
                        option
                                .defaultValue()
                                .map(value -> option.name() + ": " + Text.value(value) + " (assumed)")
                                .stream());
        return Stream.concat(Stream.of(OptionText.given(part.options(), declared)), assumed)
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining(", "));
    }
}
