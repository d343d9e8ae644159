package io.pixstack.linkstate;

import io.pixstack.api.Context;
import io.pixstack.linkstate.internal.LSA;
import io.pixstack.linkstate.internal.LSAHeader;
import io.pixstack.linkstate.internal.LSAKey;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The newest instance of each LSA, within a bound. */
final class Database {
    /** An LSA, and when it came. */
    static final class Entry {
        final LSA lsa;
        final long installedAt;

        /** Whether the LSA was flooded by a neighbour, as opposed to requested or made here. */
        final boolean flooded;

        /** Whether the LSA has the same contents as the instance that it replaced. */
        final boolean renewal;

        /** The earliest time at which the LSA may be sent back to a neighbour that has sent an older instance. */
        long returnableAt;

        private Entry(LSA lsa, long now, boolean flooded, boolean renewal) {
            this.renewal = renewal;
            this.lsa = lsa;
            this.installedAt = now;
            this.returnableAt = now;
            this.flooded = flooded;
        }

        int age(long now) {
            return (int) Math.min(LSAHeader.MAX_AGE, lsa.header().age() + (now - installedAt) / SECOND);
        }

        LSAHeader header(long now) {
            return lsa.header().withAge(age(now));
        }
    }

    static final long SECOND = 1_000_000_000;

    /** The bytes allowed for each LSA, on average. One LSA can have 64 KB, so a limit on their number is not enough. */
    private static final int MEAN_BYTES = 256;

    final int capacity;

    private final Context context;
    private final Map<LSAKey, Entry> entries = new LinkedHashMap<>();
    private long bytes;

    Database(Context context, int capacity) {
        this.context = context;
        this.capacity = capacity;
    }

    @Nullable
    Entry get(LSAKey key) {
        return entries.get(key);
    }

    Collection<Entry> entries() {
        return entries.values();
    }

    /**
     * Returns whether an LSA fits beside {@code promised} others that have been requested. The last tenth is closed to
     * external routes, so that a flood of them cannot crowd out the area's own map.
     */
    boolean hasRoomFor(LSAHeader header, int promised) {
        int most = header.key().type() == LSAKey.EXTERNAL ? capacity - capacity / 10 : capacity;
        Entry old = entries.get(header.key());
        int growth = header.length() - (old == null ? 0 : old.lsa.header().length());
        return (old != null || entries.size() + promised < most)
                && (growth <= 0 || bytes + growth <= (long) most * MEAN_BYTES);
    }

    Entry put(LSA lsa, boolean flooded) {
        Entry old = entries.get(lsa.key());
        Entry entry = new Entry(lsa, context.nanoTime(), flooded, old != null && old.lsa.saysTheSameAs(lsa));
        entries.put(lsa.key(), entry);
        bytes += lsa.header().length() - (old == null ? 0 : old.lsa.header().length());
        return entry;
    }

    void remove(LSAKey key) {
        Entry old = entries.remove(key);
        bytes -= old == null ? 0 : old.lsa.header().length();
    }
}
