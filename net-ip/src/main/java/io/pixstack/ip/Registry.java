package io.pixstack.ip;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Handlers by protocol number or port. Its lists are snapshots, so a handler may leave while it is being called. */
final class Registry<H> {
    private final Map<Integer, List<H>> handlers = new HashMap<>();

    List<H> get(int number) {
        return handlers.getOrDefault(number, List.of());
    }

    void add(int number, H handler) {
        handlers.put(
                number,
                Stream.concat(get(number).stream(), Stream.of(handler))
                        .distinct()
                        .toList());
    }

    void remove(int number, H handler) {
        List<H> rest =
                get(number).stream().filter(each -> !each.equals(handler)).toList();
        if (rest.isEmpty()) {
            handlers.remove(number);
        } else {
            handlers.put(number, rest);
        }
    }
}
