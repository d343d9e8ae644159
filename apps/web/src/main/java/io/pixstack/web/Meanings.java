package io.pixstack.web;

import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.Provider;
import io.pixstack.node.Plugins;
import io.pixstack.node.observe.Dissector;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What frames and reasons for drops mean. It loads the plug-ins that know only when it is first asked. */
final class Meanings {
    private final Map<String, DropExplanation> explanations = new HashMap<>();
    private boolean searchedClassPath;
    private @Nullable Dissector dissector;

    String of(Reading.Frame frame) {
        if (dissector == null) {
            dissector = Dissector.load();
        }
        return dissector.describe(frame.linkType(), frame.layers(), frame.bytes());
    }

    /** Explains a reason, such as {@code dsr.stale}, of a node that has these providers. */
    Optional<DropExplanation> of(String reason, List<Provider> providers) {
        if (!explanations.containsKey(reason)) {
            providers.forEach(this::learnFrom);
        }
        if (!explanations.containsKey(reason) && !searchedClassPath) {
            // A layer that another builds into itself is no part of the node.
            searchedClassPath = true;
            Plugins plugins = Plugins.load();
            plugins.layers().forEach(this::learnFrom);
            plugins.protocols().forEach(this::learnFrom);
        }
        return Optional.ofNullable(explanations.get(reason));
    }

    private void learnFrom(Provider provider) {
        provider.drops().forEach(drop -> explanations.putIfAbsent(drop.qualifiedName(), drop));
    }
}
