package io.pixstack.api.config;

import io.pixstack.api.util.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Makes parts of a JSON Schema (draft 7), as unmodifiable maps, lists, strings, numbers and booleans. */
public final class Schemas {
    /** An editor's YAML gives a bare word a type, though an option reads them all as text. */
    public static final Map<String, Object> SCALAR = Map.of("type", List.of("string", "number", "boolean"));

    public static final Map<String, Object> BOOLEAN =
            Map.of("enum", List.of(true, false, "true", "false", "yes", "no", "on", "off"));

    /** The only time that needs no unit is 0. */
    public static final Map<String, Object> DURATION = Map.of(
            "type",
            List.of("string", "integer"),
            "pattern",
            "^(0|([0-9]*\\.?[0-9]+ *(ns|us|ms|min|s|m|h|d) *)+)$",
            "minimum",
            0,
            "maximum",
            0);

    public static final Map<String, Object> FRACTION = Map.of(
            "type", List.of("string", "number"), "pattern", "^[0-9]*\\.?[0-9]+ *%?$", "minimum", 0, "maximum", 1);

    private Schemas() {}

    public static Map<String, Object> integer(int least, int most) {
        return Map.of(
                "type",
                List.of("integer", "string"),
                "pattern",
                "^(0[xX][0-9a-fA-F]+|[-+]?[0-9]+)$",
                "minimum",
                least,
                "maximum",
                most);
    }

    @SafeVarargs
    public static Map<String, Object> anyOf(Map<String, Object>... forms) {
        List<Object> all = new ArrayList<>();
        for (Map<String, Object> form : forms) {
            all.add(form);
        }
        return Map.of("anyOf", List.copyOf(all));
    }

    /** Refers to one of the whole schema's {@code definitions}. Draft 7 ignores a description beside a bare reference. */
    public static Map<String, Object> reference(String name) {
        return Map.of("allOf", List.of(Map.of("$ref", "#/definitions/" + name)));
    }

    /** Describes a list in brackets. */
    public static Map<String, Object> array(Map<String, Object> item) {
        return Map.of("type", "array", "items", item);
    }

    /** Describes a list that may also be left blank, or be one item without brackets. */
    public static Map<String, Object> list(Map<String, Object> item) {
        return anyOf(array(item), Map.of("type", "null"), with(item, "not", Map.of("type", "array")));
    }

    /** Describes a mapping whose keys the user chooses, unless their schema lists them. */
    public static Map<String, Object> mapping(Map<String, Object> key, Map<String, Object> value) {
        Map<String, Object> any = Map.of("type", List.of("object", "null"), "additionalProperties", value);
        return key.containsKey("enum") ? with(any, "propertyNames", key) : any;
    }

    /** Describes a mapping of options. */
    public static Map<String, Object> group(List<Option<?>> members) {
        Map<String, Object> properties = new HashMap<>();
        List<String> required = new ArrayList<>();
        for (Option<?> option : members) {
            properties.put(option.name(), property(option));
            if (option.isRequired()) {
                required.add(option.name());
            }
        }
        Map<String, Object> group =
                Map.of("type", "object", "properties", Map.copyOf(properties), "additionalProperties", false);
        return required.isEmpty()
                ? with(group, "type", List.of("object", "null"))
                : with(group, "required", List.copyOf(required));
    }

    /** Returns a schema with one keyword added or replaced. */
    public static Map<String, Object> with(Map<String, Object> schema, String keyword, Object value) {
        Map<String, Object> changed = new HashMap<>(schema);
        changed.put(keyword, value);
        return Map.copyOf(changed);
    }

    private static Map<String, Object> property(Option<?> option) {
        Map<String, Object> schema = with(option.type().schema(), "description", option.summary());
        Object usual = option.defaultValue().orElse(null);
        if (usual instanceof Boolean || usual instanceof Number || usual instanceof String) {
            return with(schema, "default", usual);
        }
        return usual instanceof Duration || usual instanceof Enum ? with(schema, "default", Text.value(usual)) : schema;
    }
}
