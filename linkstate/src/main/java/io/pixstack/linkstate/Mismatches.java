package io.pixstack.linkstate;

import io.pixstack.api.Context;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.util.RateLimit;
import io.pixstack.api.util.RecentMap;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** Tells the operator, once for each, of a neighbour's settings that differ from ours. */
final class Mismatches {
    private static final int MAX_REMEMBERED = 256;

    private final Context context;
    private final Set<List<Object>> told = Collections.newSetFromMap(new RecentMap<>(() -> MAX_REMEMBERED));
    private final RateLimit rate;

    Mismatches(Context context) {
        this.context = context;
        rate = new RateLimit(context, Duration.ofMinutes(10), 32);
    }

    /** Returns whether two values are the same, and warns if they are not. */
    boolean same(IPv4Address from, String what, String theirs, String ours) {
        if (!theirs.equals(ours)) {
            warn(from, "the {} of {} is {}, and this router's is {}; make them the same", what, from, theirs, ours);
        }
        return theirs.equals(ours);
    }

    void warn(IPv4Address from, String template, Object... arguments) {
        List<Object> warning = List.of(from, template, List.of(arguments));
        if (!told.contains(warning) && rate.tryAcquire()) {
            told.add(warning);

            context.warn(template, arguments);
        }
    }
}
