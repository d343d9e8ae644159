package io.pixstack.node;

import io.pixstack.api.config.Option;
import io.pixstack.api.config.Schemas;
import io.pixstack.api.plugin.Provider;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Completes the JSON Schema of node files with the layers and protocols that they can name. */
final class NodeSchema {
    static final Map<String, Object> LAYER = Schemas.reference("layer");
    static final Map<String, Object> PROTOCOL = Schemas.reference("protocol");
    static final Map<String, Object> NODE = Schemas.reference("node");

    private NodeSchema() {}

    /** Returns a whole schema, in which {@link #LAYER}, {@link #PROTOCOL} and {@link #NODE} have their meanings. */
    static Map<String, Object> of(List<Option<?>> keys, Plugins plugins) {
        return Map.of(
                "$schema",
                "http://json-schema.org/draft-07/schema#",
                "title",
                "PixStack node file",
                "allOf",
                List.of(NODE),
                "definitions",
                Map.of(
                        "node", Schemas.group(keys),
                        "layer", part(plugins.layers()),
                        "protocol", part(plugins.protocols())));
    }

    /** Describes an item that is a name with its options, or just the name if none is required. */
    private static Map<String, Object> part(List<? extends Provider> providers) {
        Map<String, Object> named = new HashMap<>();
        List<String> bare = new ArrayList<>();
        for (Provider provider : providers) {
            named.put(
                    provider.name(),
                    Schemas.with(Schemas.group(provider.options()), "description", provider.summary()));
            if (provider.options().stream().noneMatch(Option::isRequired)) {
                bare.add(provider.name());
            }
        }
        Map<String, Object> withOptions = Map.of(
                "type",
                "object",
                "properties",
                Map.copyOf(named),
                "additionalProperties",
                false,
                "minProperties",
                1,
                "maxProperties",
                1);
        return bare.isEmpty() ? withOptions : Schemas.anyOf(withOptions, Map.of("enum", List.copyOf(bare)));
    }
}
