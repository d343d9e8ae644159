package io.pixstack.linkstate.internal;

import io.pixstack.api.address.IPv4Address;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What names an LSA, whatever its instance. */
public record LSAKey(int type, int id, int router) implements Comparable<LSAKey> {
    public static final int ROUTER = 1;
    public static final int NETWORK = 2;
    public static final int SUMMARY = 3;
    public static final int BOUNDARY_SUMMARY = 4;
    public static final int EXTERNAL = 5;

    private static final List<String> TYPES = List.of("router", "network", "summary", "asbr-summary", "external");
    private static final Comparator<LSAKey> ORDER = Comparator.comparingInt(LSAKey::type)
            .thenComparing(LSAKey::id, Integer::compareUnsigned)
            .thenComparing(LSAKey::router, Integer::compareUnsigned);

    public boolean isKnownType() {
        return type >= ROUTER && type <= EXTERNAL;
    }

    public String typeName() {
        return isKnownType() ? TYPES.get(type - ROUTER) : "type " + type;
    }

    @Override
    public int compareTo(LSAKey other) {
        return ORDER.compare(this, other);
    }

    // Written out, because a router-LSA's id and router are equal, which a record's own hash spreads badly.
    @Override
    public int hashCode() {
        return Long.hashCode((((long) id << 32) + router + type) * 0x9e3779b97f4a7c15L);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LSAKey that && id == that.id && router == that.router && type == that.type;
    }

    @Override
    public String toString() {
        return typeName() + " " + new IPv4Address(id) + (id == router ? "" : " from " + new IPv4Address(router));
    }
}
