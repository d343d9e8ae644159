package io.pixstack.api.config;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Compares options' values. Where they were written, and the order of keys, do not count. */
final class Values {
    private Values() {}

    static boolean same(Object one, Object other) {
        if (one instanceof Options a && other instanceof Options b) {
            return a.differences(b).isEmpty();
        } else if (one instanceof ConfigValue a && other instanceof ConfigValue b) {
            return content(a).equals(content(b));
        } else if (one instanceof Optional<?> a && other instanceof Optional<?> b) {
            return same(a.stream().toList(), b.stream().toList());
        } else if (one instanceof List<?> a && other instanceof List<?> b) {
            return a.size() == b.size() && IntStream.range(0, a.size()).allMatch(i -> same(a.get(i), b.get(i)));
        } else if (one instanceof Map<?, ?> a && other instanceof Map<?, ?> b) {
            return a.keySet().equals(b.keySet())
                    && a.entrySet().stream()
                            .allMatch(entry -> same(entry.getValue(), Objects.requireNonNull(b.get(entry.getKey()))));
        }
        return Objects.deepEquals(one, other);
    }

    private static Object content(ConfigValue value) {
        if (value instanceof ConfigValue.Sequence list) {
            return list.items().stream().map(Values::content).toList();
        } else if (value instanceof ConfigValue.Mapping mapping) {
            return mapping.entries().stream()
                    .collect(Collectors.toMap(
                            entry -> entry.key().text(), entry -> content(entry.value()), (first, last) -> last));
        }
        return ((ConfigValue.Scalar) value).text();
    }
}
