package io.pixstack.it.release;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Lists what a JSON Schema lets a file say, however the schema is arranged. */
final class SchemaKeys {
    private final Map<?, ?> definitions;
    private final Set<String> found = new TreeSet<>();

    private SchemaKeys(Map<?, ?> schema) {
        definitions = (Map<?, ?>) schema.get("definitions");
    }

    /** Returns each key as {@code .path.key} and each choice as {@code .path.key=choice}. {@code *} is any name. */
    static Set<String> of(Map<?, ?> schema) {
        SchemaKeys keys = new SchemaKeys(schema);
        keys.visit("", schema);
        return keys.found;
    }

    private void visit(String path, Object part) {
        if (part instanceof List<?> alternatives) {
            alternatives.forEach(alternative -> visit(path, alternative));
        } else if (part instanceof Map<?, ?> schema) {
            found.add(path);
            if (schema.get("$ref") instanceof String reference) {
                visit(path, definitions.get(reference.replace("#/definitions/", "")));
            }
            if (schema.get("properties") instanceof Map<?, ?> properties) {
                properties.forEach((key, value) -> visit(path + "." + key, value));
            }
            if (schema.get("enum") instanceof List<?> choices) {
                choices.forEach(choice -> found.add(path + "=" + choice));
            }
            visit(path + ".*", schema.get("additionalProperties"));
            for (String keyword : List.of("items", "allOf", "anyOf", "oneOf")) {
                visit(path, schema.get(keyword));
            }
        }
    }
}
