package io.pixstack.cli;

import static io.pixstack.cli.Markdown.code;
import static java.util.stream.Collectors.joining;

import io.pixstack.api.config.Schemas;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes docs/reference/file-keys.md from the JSON Schemas of node files and lab files. */
final class FileKeysPage {
    private final Markdown page =
            new Markdown("The keys of node files and lab files", "file-keys", "file-keys.md", """
            Every key of [a node file](node-files.md) and of [a lab file](lab-files.md). Layers and protocols have
            [options](options.md) of their own.
            """);

    private FileKeysPage() {}

    static String of(Map<String, Object> node, Map<String, Object> lab) {
        FileKeysPage keys = new FileKeysPage();
        keys.page.heading(2, "Node files");
        keys.section("", map(map(node.get("definitions")).get("node")));
        keys.page.heading(2, "Lab files");
        keys.section("", group(lab).orElseThrow());
        return keys.page.toString();
    }

    private void section(String prefix, Map<?, ?> group) {
        Map<String, Map<?, ?>> keys = new TreeMap<>();
        map(group.get("properties")).forEach((key, schema) -> keys.put(key.toString(), map(schema)));
        List<?> required = list(group.get("required"));
        page.table(
                keys.entrySet(),
                key -> List.of(
                        code(key.getKey()),
                        kind(key.getValue()),
                        required.contains(key.getKey()) ? "required" : usual(key.getValue()),
                        String.valueOf(key.getValue().get("description"))),
                "Key",
                "Value",
                "Default",
                "Meaning");
        keys.forEach((key, schema) -> group(schema).ifPresent(nested -> {
            page.heading(3, code(prefix + key));
            section(prefix + key + ".", nested);
        }));
    }

    /** Finds the mapping with fixed keys that a schema describes, or that its items or values are. */
    private static Optional<Map<?, ?>> group(Map<?, ?> schema) {
        if (schema.containsKey("properties")) {
            return Optional.of(schema);
        }
        return Stream.of("allOf", "anyOf", "items", "additionalProperties")
                .flatMap(keyword -> list(schema.get(keyword)).stream())
                .flatMap(part -> group(map(part)).stream())
                .findFirst();
    }

    /** Names the kind of value, as far as a schema tells it: lengths, rates and names are all just text to it. */
    private static String kind(Map<?, ?> schema) {
        List<?> forms = list(schema.get("anyOf"));
        List<?> types = list(schema.get("type"));
        if (types.contains("array") || forms.contains(Map.of("type", "null"))) {
            return "a list";
        } else if (!forms.isEmpty()) {
            return forms.stream().map(form -> kind(map(form))).collect(joining(", or "));
        } else if (types.contains("object") || schema.containsKey("allOf")) {
            List<?> names = list(map(schema.get("propertyNames")).get("enum"));
            return names.isEmpty() ? "a mapping" : "a mapping from any of " + words(names);
        } else if (schema.containsKey("enum")) {
            return same(schema, Schemas.BOOLEAN, "enum")
                    ? "true or false"
                    : "one of " + words(list(schema.get("enum")));
        } else if (same(schema, Schemas.DURATION, "pattern")) {
            return "a time";
        } else if (same(schema, Schemas.FRACTION, "pattern")) {
            return "a share such as 5%";
        }
        return types.contains("integer")
                ? "a whole number from " + schema.get("minimum") + " to " + schema.get("maximum")
                : "one value";
    }

    private static String usual(Map<?, ?> schema) {
        Object value = schema.get("default");
        return value == null ? "" : code(value.toString().replaceFirst("\\.0$", ""));
    }

    private static boolean same(Map<?, ?> schema, Map<?, ?> other, String keyword) {
        return Objects.equals(schema.get(keyword), other.get(keyword));
    }

    private static String words(List<?> items) {
        return items.stream().map(Object::toString).collect(joining(", "));
    }

    private static Map<?, ?> map(@Nullable Object value) {
        return value instanceof Map<?, ?> map ? map : Map.of();
    }

    private static List<?> list(@Nullable Object value) {
        return value instanceof List<?> list ? list : Stream.ofNullable(value).toList();
    }
}
