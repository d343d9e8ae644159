package io.pixstack.arp;

import io.pixstack.api.BackPressure;
import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.RateLimit;
import io.pixstack.api.util.RecentMap;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The entries of one resolver, and the choice of which to evict. */
final class ARPCache<P extends Address, L extends Address> {
    static final int CAPACITY = 1024;
    private static final int MIN_UNRESOLVED = 64;

    final Context context;
    final ARPLink<P, L> link;
    final Requester<P, L> requester;
    final WaitingMessages<P> waiting;
    final BackPressure senders;
    final Counter changes;
    final ClashReports<P, L> clashes;

    private final BiConsumer<P, Message> undeliverable;
    private final Map<P, ARPEntry<P, L>> entries = new LinkedHashMap<>();

    /** The entries that this node has not needed for a lifetime. Only these are evicted, oldest first. */
    private final Set<ARPEntry<P, L>> idle = new LinkedHashSet<>();

    /** The searches for addresses that have never answered, in order of eviction: least recently wanted first. */
    private final Set<ARPEntry<P, L>> strangers = new LinkedHashSet<>();

    /**
     * The addresses whose mappings were used and have since expired. A search for one is not part of a scan, so it has
     * the rate limit of neighbours in use.
     */
    private final Set<P> lapsed = Collections.newSetFromMap(new RecentMap<>(() -> CAPACITY));

    private final int maxUnresolved;
    private final Counter evictions;
    private final Counter conflicts;
    private final RateLimit warnings;
    private final DropReason noAnswer;
    private final DropReason displaced;
    private final DropReason closing;

    ARPCache(Context context, ARPLink<P, L> link, BiConsumer<P, Message> undeliverable) {
        this.context = context;
        this.link = link;
        this.undeliverable = undeliverable;
        waiting = new WaitingMessages<>(context);
        senders = new BackPressure(context);
        requester = new Requester<>(context, link);
        clashes = new ClashReports<>(context, link);
        maxUnresolved = Math.max(MIN_UNRESOLVED, link.times().burst());
        changes = context.counter("mappings-changed");
        evictions = context.counter("evictions");
        conflicts = context.counter("neighbor-conflicts");
        warnings = new RateLimit(context, Duration.ofHours(1), 1);
        noAnswer = context.dropReason("no-answer");
        displaced = context.dropReason("cache-full");
        closing = context.dropReason("closed");
    }

    @Nullable
    ARPEntry<P, L> find(P address) {
        return entries.get(address);
    }

    /** Returns the entry for an address that this node needs, or null if there is no room for it. */
    @Nullable
    ARPEntry<P, L> need(P address) {
        ARPEntry<P, L> entry = entries.get(address);
        if (entry != null) {
            return entry;
        }
        boolean stranger = !lapsed.contains(address);
        if (!strangers.isEmpty() && ((stranger && strangers.size() >= maxUnresolved) || isFull())) {
            displace(strangers.iterator().next());
        }
        entry = add(address);
        if (entry != null && stranger) {
            strangers.add(entry);
        }
        return entry;
    }

    /** Keeps a mapping that nothing here asked for, if that costs no entry in use. */
    void learn(P address, L linkAddress) {
        ARPEntry<P, L> entry = add(address);
        if (entry != null) {
            idle.add(entry);
            entry.confirm(linkAddress);
        }
    }

    List<ARPEntry<P, L>> entries() {
        return List.copyOf(entries.values());
    }

    boolean isIdle(ARPEntry<P, L> entry) {
        return idle.contains(entry);
    }

    void setIdle(ARPEntry<P, L> entry, boolean unneeded) {
        if (unneeded) {
            idle.add(entry);
        } else {
            idle.remove(entry);
        }
    }

    boolean isStranger(ARPEntry<P, L> entry) {
        return strangers.contains(entry);
    }

    /** Moves a search to the end of the eviction order, and returns whether its address has never answered. */
    boolean wantedAgain(ARPEntry<P, L> entry) {
        return strangers.remove(entry) && strangers.add(entry);
    }

    void answered(ARPEntry<P, L> entry) {
        strangers.remove(entry);
    }

    void conflict(P address, L kept, L rival) {
        conflicts.increment();
        if (requester.isEnabled()) {
            clashes.introduce(address, kept, rival);
        }
        if (warnings.tryAcquire()) {
            context.warn(
                    "{} and {} both claim the address {}; the first keeps it here, but give one of them another",
                    kept,
                    rival,
                    address.toString());
        }
    }

    /** Ends a search that got no answer, and hands its messages back. */
    void fail(ARPEntry<P, L> entry) {
        remove(entry);
        for (Message message : waiting.take(entry.address)) {
            noAnswer.drop(message);
            undeliverable.accept(entry.address, message);
        }
        entry.timedOut();
    }

    void remove(ARPEntry<P, L> entry) {
        if (entries.remove(entry.address, entry)) {
            idle.remove(entry);
            strangers.remove(entry);
            entry.close();
            if (entry.wasUsedMapping()) {
                lapsed.add(entry.address);
            }
        }
    }

    /** Forgets the mappings to a station that has only one address, apart from that one. */
    void forgetOthersAt(L station, P address) {
        entries().stream()
                .filter(entry -> entry.isAt(station) && !entry.address.equals(address))
                .forEach(this::remove);
    }

    /** Forgets every mapping. Searches go on, with their waiting messages. */
    void forgetMappings() {
        entries().stream().filter(ARPEntry::isResolved).forEach(this::remove);
    }

    void close() {
        for (ARPEntry<P, L> entry : entries()) {
            remove(entry);
            waiting.take(entry.address).forEach(closing::drop);
            entry.timedOut();
        }
    }

    /** Ends a search to make room for another. The neighbour may be reachable, so no message is handed back. */
    private void displace(ARPEntry<P, L> entry) {
        remove(entry);
        waiting.take(entry.address).forEach(displaced::drop);
        if (entry.isAwaited()) {
            context.post(entry::timedOut);
        }
    }

    private boolean isFull() {
        return entries.size() >= CAPACITY && idle.isEmpty();
    }

    private @Nullable ARPEntry<P, L> add(P address) {
        if (isFull()) {
            return null;
        }
        if (entries.size() >= CAPACITY) {
            evictions.increment();
            remove(idle.iterator().next());
        }
        ARPEntry<P, L> entry = new ARPEntry<>(this, address, lapsed.remove(address));
        entries.put(address, entry);
        return entry;
    }
}
