package io.pixstack.api.util;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntSupplier;

/**
 * A map that makes room by forgetting the entries that were used longest ago. A {@code get} counts as a use and changes
 * the order, so do not call it while iterating.
 */
@SuppressWarnings("serial") // never serialised
public final class RecentMap<K, V> extends LinkedHashMap<K, V> {
    private final IntSupplier capacity;

    /** Asks for the capacity at each addition, so that it can follow an option. */
    public RecentMap(IntSupplier capacity) {
        this(capacity, true);
    }

    private RecentMap(IntSupplier capacity, boolean byUse) {
        super(8, 0.75f, byUse);
        this.capacity = capacity;
    }

    /** Returns a map that forgets the entries that were added longest ago, however often they have been used since. */
    public static <K, V> RecentMap<K, V> byArrival(int capacity) {
        return new RecentMap<>(() -> capacity, false);
    }

    @Override
    protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
        // More than one is over when the capacity has just been lowered.
        while (size() > capacity.getAsInt()) {
            remove(keySet().iterator().next());
        }
        return false;
    }
}
