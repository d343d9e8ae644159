package io.pixstack.messages.internal.store;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.ax25.Callsign;
import io.pixstack.messages.internal.wire.Party;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The fields of one stored record. A getter throws {@link IllegalArgumentException} if its field is missing or wrong. */
public final class Fields {
    private final Map<String, String> values = new LinkedHashMap<>();

    public Fields() {}

    Fields(Map<String, String> stored) {
        values.putAll(stored);
    }

    /** Sets a field to a value's text. A null leaves it out. */
    public Fields put(String name, @Nullable Object value) {
        if (value != null) {
            values.put(name, value.toString());
        }
        return this;
    }

    public Fields putParty(String name, Party party) {
        return put(name, party.callsign()).put(name + "-address", party.address());
    }

    /** Sets a field to a running time, in whole seconds. */
    public Fields putTime(String name, Duration time) {
        return put(name, time.toSeconds());
    }

    public Optional<String> find(String name) {
        return Optional.ofNullable(values.get(name));
    }

    public String text(String name) {
        return find(name).orElseThrow(() -> new IllegalArgumentException("no " + name));
    }

    public int number(String name) {
        return Integer.parseInt(text(name));
    }

    public Duration time(String name) {
        return Duration.ofSeconds(Integer.toUnsignedLong(Integer.parseUnsignedInt(text(name))));
    }

    public Party party(String name) {
        return new Party(
                find(name).map(Callsign::parse).orElse(null),
                find(name + "-address").map(IPv4Address::parse).orElse(null));
    }

    Map<String, String> toMap() {
        return values;
    }
}
