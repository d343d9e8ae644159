package io.pixstack.node;

import io.pixstack.api.plugin.Provider;
import io.pixstack.node.observe.NodeView;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Names a layer or a protocol in a way that outlasts its being made anew.
 *
 * @param interfaceName empty for a protocol
 * @param namesakes how many layers of the same name lie below it
 */
record PartName(String interfaceName, String provider, int namesakes) {
    static PartName ofProtocol(String name) {
        return new PartName("", name, 0);
    }

    /** Returns a running node's parts, in their order. */
    static Map<PartName, NodeView.Part> index(List<NodeView.Part> parts) {
        Map<PartName, NodeView.Part> index = new LinkedHashMap<>();
        parts.forEach(part -> index.put(next(part.interfaceName(), part.provider(), index), part));
        return index;
    }

    /** Returns an interface's layers, bottom first. */
    static Map<PartName, NodeSpec.Part<?>> index(NodeSpec.Interface layered) {
        Map<PartName, NodeSpec.Part<?>> index = new LinkedHashMap<>();
        layered.layers().forEach(layer -> index.put(next(layered.name(), layer.provider(), index), layer));
        return index;
    }

    static Map<PartName, NodeSpec.Part<?>> index(Blueprint node) {
        Map<PartName, NodeSpec.Part<?>> index = new LinkedHashMap<>();
        node.interfaces().forEach(each -> index.putAll(index(each)));
        node.protocols().forEach(each -> index.put(ofProtocol(each.name()), each.part()));
        return index;
    }

    /** Returns an option of this part as {@code set} writes it. */
    String describe(String optionPath) {
        return interfaceName.isEmpty()
                ? provider + " " + optionPath
                : interfaceName + " " + provider + "." + optionPath;
    }

    private static PartName next(String interfaceName, Provider provider, Map<PartName, ?> earlier) {
        int namesakes = 0;
        while (earlier.containsKey(new PartName(interfaceName, provider.name(), namesakes))) {
            namesakes++;
        }
        return new PartName(interfaceName, provider.name(), namesakes);
    }
}
