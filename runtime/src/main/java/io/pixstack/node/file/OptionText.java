package io.pixstack.node.file;

import io.pixstack.api.config.Option;
import io.pixstack.api.config.Options;
import io.pixstack.api.util.Text;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Writes options' values as a node file would have them. */
public final class OptionText {
    private OptionText() {}

    /** Returns the options that were given, as {@code key: value, key: value}. */
    public static String given(Options options, List<Option<?>> declared) {
        return declared.stream()
                .filter(options::has)
                .map(option -> option.name() + ": "
                        + value(options.get(option), option.type().members()))
                .collect(Collectors.joining(", "));
    }

    /** Returns one value, whose type has these nested options. */
    public static String value(Object value, List<Option<?>> members) {
        if (value instanceof Optional<?> feature) {
            return feature.map(on -> value(on, members))
                    .map(text -> text.equals("{}") ? "true" : text)
                    .orElse("false");
        }
        if (value instanceof Options nested) {
            return "{" + given(nested, members) + "}";
        }
        if (value instanceof Collection<?> items) {
            return items.stream().map(item -> value(item, members)).collect(Collectors.joining(", ", "[", "]"));
        }
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(entry -> Text.value(entry.getKey()) + ": " + value(entry.getValue(), members))
                    .collect(Collectors.joining(", ", "{", "}"));
        }
        return Text.value(value);
    }
}
