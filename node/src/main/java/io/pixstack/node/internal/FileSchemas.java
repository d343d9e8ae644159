package io.pixstack.node.internal;

import io.pixstack.api.config.Option;
import io.pixstack.api.config.Schemas;
import io.pixstack.api.plugin.Provider;
import io.pixstack.node.Plugins;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Completes the JSON Schema of a kind of file with the layers and protocols that it can name. */
public final class FileSchemas {
    public static final Map<String, Object> LAYER = Schemas.reference("layer");
    public static final Map<String, Object> PROTOCOL = Schemas.reference("protocol");
    public static final Map<String, Object> NODE = Schemas.reference("node");

    private FileSchemas() {}

    /** Returns a whole schema, in which {@link #LAYER}, {@link #PROTOCOL} and {@link #NODE} have their meanings. */
    public static Map<String, Object> ofNode(List<Option<?>> keys, Plugins plugins) {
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

    /** Returns a whole schema that has the definitions of a node file's. */
    public static Map<String, Object> ofLab(List<Option<?>> keys, Map<String, Object> nodeSchema) {
        Map<String, Object> hasNodes = Schemas.anyOf(
                Map.of("type", "object", "required", List.of("nodes")),
                Map.of("type", "object", "required", List.of("field")));
        return Schemas.with(
                Schemas.with(nodeSchema, "title", "PixStack lab file"),
                "allOf",
                List.of(Schemas.group(keys), hasNodes));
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
