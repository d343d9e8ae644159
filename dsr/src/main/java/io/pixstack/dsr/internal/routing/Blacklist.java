package io.pixstack.dsr.internal.routing;

import io.pixstack.api.Context;
import io.pixstack.api.util.RecentMap;
import io.pixstack.dsr.DSROptions;
import io.pixstack.dsr.internal.Settings;
import java.util.List;
import java.util.Map;

/** The neighbours that we hear but that may not hear us (RFC 4728, section 4.6). */
final class Blacklist<A> {
    enum State {
        CLEAR,
        QUESTIONABLE,
        PROBABLE
    }

    private final Context context;
    private final Settings settings;
    private final Map<A, Long> failedAt = new RecentMap<>(() -> 64);

    Blacklist(Context context, Settings settings) {
        this.context = context;
        this.settings = settings;
    }

    void add(A neighbor) {
        failedAt.put(neighbor, context.nanoTime());
    }

    void remove(A neighbor) {
        failedAt.remove(neighbor);
    }

    State stateOf(A neighbor) {
        Long since = failedAt.get(neighbor);
        if (since == null || settings.isUnidirectional()) {
            return State.CLEAR;
        }
        // The state is PROBABLE for long enough that the initiator's next request must find another route.
        long age = context.nanoTime() - since;
        if (age < settings.untilNextRequest().toNanos()) {
            return State.PROBABLE;
        }
        return age < settings.get(DSROptions.ROUTE_CACHE_TIMEOUT).toNanos() ? State.QUESTIONABLE : State.CLEAR;
    }

    List<A> neighbors() {
        return List.copyOf(failedAt.keySet()).stream()
                .filter(neighbor -> stateOf(neighbor) != State.CLEAR)
                .toList();
    }
}
