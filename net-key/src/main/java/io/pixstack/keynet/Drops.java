package io.pixstack.keynet;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.util.Text;
import java.util.EnumMap;
import java.util.Map;

/** Counts each {@link Fault}. */
final class Drops {
    private final Map<Fault, DropReason> reasons = new EnumMap<>(Fault.class);

    Drops(Context context) {
        for (Fault fault : Fault.values()) {
            reasons.put(fault, context.dropReason(Text.word(fault)));
        }
    }

    void drop(Fault fault, Message message) {
        requireNonNull(reasons.get(fault)).drop(message);
    }

    void count(Fault fault) {
        requireNonNull(reasons.get(fault)).count();
    }
}
