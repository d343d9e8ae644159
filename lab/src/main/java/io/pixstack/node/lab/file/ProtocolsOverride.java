package io.pixstack.node.lab.file;

import io.pixstack.api.config.OptionType;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import java.util.List;
import java.util.stream.Stream;

/** Replaces the list of protocols on every node, so that one lab can compare routing protocols. */
final class ProtocolsOverride {
    static final String KEY = "protocols";

    private ProtocolsOverride() {}

    static boolean fits(Assignment assignment) {
        return assignment.key().equalsIgnoreCase(KEY);
    }

    static List<NodeSpec> apply(Assignment assignment, List<NodeSpec> nodes, Plugins plugins) {
        List<NodeSpec.Part<ProtocolProvider>> protocols =
                OptionType.listOf(OptionType.ANY).parse(assignment.value()).stream()
                        .map(written -> NodeSpec.Part.parse(written, plugins::protocol))
                        .toList();
        return nodes.stream()
                .map(node -> new NodeSpec(
                        node.name(),
                        node.interfaces(),
                        Stream.concat(protocols.stream(), madeFromOtherKeys(node, plugins))
                                .toList(),
                        node.routes(),
                        node.location()))
                .toList();
    }

    /** Returns the protocols that no list can name, such as the one that keeps routes by callsign. */
    private static Stream<NodeSpec.Part<ProtocolProvider>> madeFromOtherKeys(NodeSpec node, Plugins plugins) {
        return node.protocols().stream().filter(part -> plugins.protocols().stream()
                .noneMatch(listed -> listed.name().equals(part.provider().name())));
    }
}
