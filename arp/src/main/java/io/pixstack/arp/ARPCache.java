package io.pixstack.arp;

import io.pixstack.api.BackPressure;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controllable;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.Session;
import io.pixstack.api.Timer;
import io.pixstack.api.address.Address;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The mappings of one resolver, and the requests that find them and keep them true. */
final class ARPCache<P extends Address, L extends Address> {
    static final int CAPACITY = 1024;
    private static final int LEAST_UNRESOLVED = 64;
    private static final int RECHECK_TRIES = 3;

    private final Context context;
    private final ARPLink<P, L> link;
    private final BiConsumer<P, Message> undeliverable;
    private final Map<P, Entry> entries = new LinkedHashMap<>();

    /** The entries that this node has not needed for a lifetime. Only these are evicted, oldest first. */
    private final Set<Entry> idle = new LinkedHashSet<>();

    /** The searches for addresses that have never answered. The one that was wanted longest ago is first, and gives way. */
    private final Set<Entry> strangers = new LinkedHashSet<>();

    /** Neighbours whose mappings were used and have lapsed. A search for one is no part of a scan, and goes with the checks. */
    private final Set<P> lapsed = new LinkedHashSet<>();

    private final WaitingMessages<P> waiting;
    private final BackPressure senders;

    /** Apart, so that traffic to absent addresses cannot hold up the checks of neighbours in use. */
    private final Pacer<Entry> searches;

    private final Pacer<Entry> checks;
    private final int mostUnresolved;
    private final Counter requestsSent;
    private final Counter changes;
    private final Counter evictions;
    private final DropReason noAnswer;
    private final DropReason displaced;
    private final DropReason closing;
    private boolean enabled = true;

    ARPCache(Context context, ARPLink<P, L> link, BiConsumer<P, Message> undeliverable) {
        this.context = context;
        this.link = link;
        this.undeliverable = undeliverable;
        ARPTimes times = link.times();
        waiting = new WaitingMessages<>(context);
        senders = new BackPressure(context);
        searches = new Pacer<>(context, times, Entry::sendRequest);
        checks = new Pacer<>(context, times, Entry::sendRequest);
        mostUnresolved = Math.max(LEAST_UNRESOLVED, times.burst());
        requestsSent = context.counter("requests-sent");
        changes = context.counter("mappings-changed");
        evictions = context.counter("evictions");
        noAnswer = context.dropReason("no-answer");
        displaced = context.dropReason("cache-full");
        closing = context.dropReason("closed");
    }

    boolean isEnabled() {
        return enabled;
    }

    void setEnabled(boolean enabled) {
        this.enabled = enabled;
    }

    @Nullable
    Entry find(P address) {
        return entries.get(address);
    }

    /** Returns the entry for an address that this node needs, or null if there is no room for it. */
    @Nullable
    Entry need(P address) {
        Entry entry = entries.get(address);
        if (entry != null) {
            return entry;
        }
        boolean stranger = !lapsed.contains(address);
        if (!strangers.isEmpty() && ((stranger && strangers.size() >= mostUnresolved) || isFull())) {
            strangers.iterator().next().giveWay();
        }
        entry = add(address);
        if (entry != null && stranger) {
            strangers.add(entry);
        }
        return entry;
    }

    /** Keeps a mapping that nothing here asked for, if that costs no entry in use. */
    void learn(P address, L linkAddress) {
        Entry entry = add(address);
        if (entry != null) {
            idle.add(entry);
            entry.confirm(linkAddress);
        }
    }

    List<Entry> entries() {
        return List.copyOf(entries.values());
    }

    /** Forgets every mapping. Searches go on, with their waiting messages. */
    void forgetMappings() {
        for (Entry entry : entries()) {
            if (entry.linkAddress != null) {
                entry.remove();
            }
        }
    }

    void close() {
        for (Entry entry : entries()) {
            entry.remove();
            waiting.take(entry.address).forEach(closing::drop);
            entry.settle(new Resolution.TimedOut<>());
        }
    }

    private boolean isFull() {
        return entries.size() >= CAPACITY && idle.isEmpty();
    }

    private @Nullable Entry add(P address) {
        if (isFull()) {
            return null;
        }
        if (entries.size() >= CAPACITY) {
            evictions.increment();
            idle.iterator().next().remove();
        }
        Entry entry = new Entry(address);
        entry.everUsed = lapsed.remove(address);
        entries.put(address, entry);
        return entry;
    }

    /** One neighbour. Its timer waits for an answer while it is asking, and otherwise for it to age. */
    final class Entry {
        private final P address;
        private final Timer timer = context.timer(this::timerFired);
        private @Nullable L linkAddress;
        private @Nullable Session session;
        private @Nullable ControlTable whileWaiting;
        private @Nullable CompletableFuture<Resolution<L>> outcome;
        private boolean removed;
        private boolean everUsed;

        /** Whether it was used since it was last checked. A flag, so that sending need not read the clock. */
        private boolean used;

        private boolean asking;
        private int triesMade;
        private int triesAllowed;
        private long usedAt;
        private long giveUpAt;
        private long recheckAt;
        private long refreshAt;
        private long expiresAt;

        private Entry(P address) {
            this.address = address;
        }

        boolean isRemoved() {
            return removed;
        }

        boolean isInUseAt(L station) {
            return station.equals(linkAddress) && !idle.contains(this);
        }

        void send(Message message) {
            Session open = session;
            if (open == null) {
                waiting.add(address, message);
            } else {
                open.xPush(message);
            }
            noteWanted();
        }

        /**
         * Asks the link's session to the neighbour. Until there is one, a single waiting message makes the path full, so
         * that a sender that heeds back-pressure piles up nothing to swamp the link with later.
         */
        <R> Optional<R> xControl(Control<R> control, Controllable below) {
            if (session != null) {
                return session.xControl(control);
            }
            if (!waiting.hasAnyFor(address)) {
                return below.xControl(control);
            }
            if (whileWaiting == null) {
                whileWaiting = senders.expose(new ControlTable(), () -> removed || session != null);
            }
            return whileWaiting.xControl(control, below);
        }

        CompletableFuture<Resolution<L>> resolve() {
            CompletableFuture<Resolution<L>> result;
            if (linkAddress != null) {
                result = CompletableFuture.completedFuture(new Resolution.Cached<>(linkAddress));
            } else {
                if (outcome == null) {
                    outcome = new CompletableFuture<>();
                }
                result = outcome.copy();
            }
            noteWanted();
            return result;
        }

        /** Takes the neighbour's word for its link address. */
        void confirm(L heard) {
            ARPTimes times = link.times();
            long now = context.nanoTime();
            long lifetime = times.lifetime().toNanos();
            if (used) {
                usedAt = now;
            } else if (now - usedAt > lifetime) {
                idle.add(this);
            }
            used = false;
            stopAsking();
            recheckAt = linkAddress == null ? now : recheckAt;
            refreshAt = now + (long) (lifetime * (0.7 + context.random().nextDouble() / 10));
            expiresAt = now + lifetime;
            age();
            if (!heard.equals(linkAddress)) {
                moveTo(heard);
            }
        }

        void recheckIfAt(L station) {
            long now = context.nanoTime();
            if (station.equals(linkAddress) && !asking && now - recheckAt >= 0) {
                recheckAt = now + link.times().checkGap().toNanos();
                ask(RECHECK_TRIES);
            }
        }

        Neighbor<P, L> snapshot() {
            long left = linkAddress == null ? 0 : Math.max(0, expiresAt - context.nanoTime());
            return new Neighbor<>(address, Optional.ofNullable(linkAddress), asking, Duration.ofNanos(left));
        }

        private void moveTo(L heard) {
            strangers.remove(this);
            if (session != null) {
                session.close();
                changes.increment();
            }
            linkAddress = heard;
            session = link.open(heard);
            waiting.take(address).forEach(session::xPush);
            senders.release();
            settle(new Resolution.Found<>(heard));
        }

        private void settle(Resolution<L> result) {
            CompletableFuture<Resolution<L>> pending = outcome;
            outcome = null;
            if (pending != null) {
                pending.complete(result);
            }
        }

        private void noteWanted() {
            if (!used) {
                noteUse();
            }
            // A scan wants each address once, so what is wanted now goes ahead of its backlog.
            if (linkAddress == null && strangers.remove(this)) {
                strangers.add(this);
                searches.hasten(this);
            }
        }

        private void noteUse() {
            used = true;
            everUsed = true;
            usedAt = context.nanoTime();
            idle.remove(this);
            if (!asking && (linkAddress == null || usedAt - refreshAt >= 0)) {
                ask(link.times().tries());
            }
        }

        private void age() {
            long now = context.nanoTime();
            if (now - expiresAt >= 0) {
                remove();
            } else if (now - refreshAt < 0) {
                timer.start(Duration.ofNanos(refreshAt - now));
            } else if (used) {
                ask(link.times().tries());
            } else {
                timer.start(Duration.ofNanos(expiresAt - now));
            }
        }

        private void ask(int tries) {
            timer.cancel();
            asking = true;
            triesMade = 0;
            triesAllowed = tries;
            // The rate limit may stretch the tries, but messages must not wait for ever.
            giveUpAt = context.nanoTime() + 2 * link.times().patience().toNanos();
            pacer().add(this);
        }

        private void sendRequest() {
            // Unicast troubles nobody else; broadcast finds a neighbour whose link address has changed.
            L to = linkAddress != null && triesMade < triesAllowed / 2 ? linkAddress : link.broadcast();
            triesMade++;
            timer.start(link.times().timeout(triesMade == triesAllowed, context.random()));
            if (enabled) {
                requestsSent.increment();
                link.sendRequest(address, to);
            }
        }

        private void timerFired() {
            long now = context.nanoTime();
            if (!asking) {
                age();
            } else if (triesMade < triesAllowed && now - giveUpAt < 0) {
                pacer().add(this);
            } else if (linkAddress == null) {
                fail();
            } else {
                // The mapping lasts its time. Only further use, after a pause, is worth more requests.
                stopAsking();
                used = false;
                long pause = Math.min(link.times().checkGap().toNanos(), expiresAt - now);
                refreshAt = now + Math.max(refreshAt - now, pause);
                age();
            }
        }

        private void fail() {
            remove();
            for (Message message : waiting.take(address)) {
                noAnswer.drop(message);
                undeliverable.accept(address, message);
            }
            settle(new Resolution.TimedOut<>());
        }

        /** Ends a search to make room for another. That says nothing of the neighbour, so no message is handed back. */
        private void giveWay() {
            remove();
            waiting.take(address).forEach(displaced::drop);
            if (outcome != null) {
                context.post(() -> settle(new Resolution.TimedOut<>()));
            }
        }

        private void stopAsking() {
            asking = false;
            pacer().remove(this);
        }

        private Pacer<Entry> pacer() {
            return strangers.contains(this) ? searches : checks;
        }

        private void remove() {
            if (removed) {
                return;
            }
            removed = true;
            stopAsking();
            timer.cancel();
            entries.remove(address);
            idle.remove(this);
            strangers.remove(this);
            senders.release();
            if (session != null) {
                session.close();
                if (everUsed && lapsed.add(address) && lapsed.size() > CAPACITY) {
                    lapsed.remove(lapsed.iterator().next());
                }
            }
        }
    }
}
