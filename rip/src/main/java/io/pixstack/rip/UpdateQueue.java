package io.pixstack.rip;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.RateLimit;
import io.pixstack.rip.internal.RIPEntry;
import io.pixstack.rip.internal.RIPMessage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The routes that are still to be sent to one address: a neighbour's, or the multicast group. The queue holds prefixes
 * and not packets, so the table's size bounds it, and each entry is up to date when it leaves.
 */
final class UpdateQueue {
    /** Changes that have one cause arrive within this time, and so share a packet. */
    private static final Duration GATHER_TIME = Duration.ofMillis(2);

    /** With a shorter gap between packets, a large table overruns other routers' socket buffers. */
    private static final Duration MIN_GAP = Duration.ofMillis(1);

    private static final int TRIGGERED_BURST = 20;
    private static final Duration TRIGGERED_INTERVAL = Duration.ofMillis(200);

    private final RIPChannel channel;
    private final Consumer<RIPMessage> out;
    private final Function<IPv4Prefix, RIPEntry> entries;
    private final int entriesPerPacket;
    private final Duration gap;
    private final RateLimit triggers;
    private final Timer trigger;
    private final Timer pace;

    private final Set<IPv4Prefix> changed = new LinkedHashSet<>();
    private final Set<IPv4Prefix> answers = new LinkedHashSet<>();
    private final Set<IPv4Prefix> urgent = new LinkedHashSet<>();
    private final Set<IPv4Prefix> routine = new LinkedHashSet<>();
    private boolean askWithNextTrigger;
    private boolean askNow;

    UpdateQueue(
            Context context,
            RIPChannel channel,
            Duration packetTime,
            int entriesPerPacket,
            Function<IPv4Prefix, RIPEntry> entries,
            Consumer<RIPMessage> out) {
        this.channel = channel;
        this.out = out;
        this.entries = entries;
        this.entriesPerPacket = entriesPerPacket;
        this.gap = Durations.max(MIN_GAP, packetTime.multipliedBy(2));
        this.triggers =
                new RateLimit(context, Durations.max(TRIGGERED_INTERVAL, packetTime.multipliedBy(5)), TRIGGERED_BURST);
        this.trigger = context.timer(this::releaseChanges);
        this.pace = context.timer(this::sendNext);
    }

    void sendAll(Collection<IPv4Prefix> prefixes) {
        routine.addAll(prefixes);
        wake();
    }

    void changed(IPv4Prefix prefix) {
        changed.add(prefix);
        armTrigger();
    }

    /** Sends prefixes that a router needs with the next triggered update, unless another router sends them first. */
    void answer(Collection<IPv4Prefix> prefixes) {
        answers.addAll(prefixes);
        armTrigger();
    }

    void answeredByAnother(IPv4Prefix prefix) {
        answers.remove(prefix);
    }

    /**
     * Requests the whole table. The request follows the pending changes, so that the answer does not rest on routes
     * that we have since withdrawn.
     */
    void ask() {
        askWithNextTrigger = true;
        armTrigger();
    }

    /**
     * Sends all these prefixes as unreachable, at once, because the link is about to close. A queue may lose the end of
     * such a burst, so the lowest metrics go first: the listener is likeliest to be using those routes.
     */
    void withdrawAll(Collection<IPv4Prefix> prefixes) {
        List<RIPEntry> all = prefixes.stream()
                .map(entries)
                .sorted(Comparator.comparingInt(RIPEntry::metric))
                .map(RIPEntry::unreachable)
                .toList();
        for (int from = 0; from < all.size(); from += entriesPerPacket) {
            out.accept(RIPMessage.response(all.subList(from, Math.min(all.size(), from + entriesPerPacket))));
        }
    }

    boolean isIdle() {
        return !pace.isRunning() && !trigger.isRunning();
    }

    void close() {
        trigger.cancel();
        pace.cancel();
    }

    private void armTrigger() {
        if (!trigger.isRunning()) {
            trigger.start(Durations.max(GATHER_TIME, triggers.delay().plus(channel.jitter())));
        }
    }

    private void releaseChanges() {
        triggers.tryAcquire();
        urgent.addAll(changed);
        changed.clear();
        routine.addAll(answers);
        answers.clear();
        askNow |= askWithNextTrigger;
        askWithNextTrigger = false;
        wake();
    }

    private void wake() {
        if (!pace.isRunning()) {
            pace.start(Duration.ZERO);
        }
    }

    private void sendNext() {
        if (urgent.isEmpty() && askNow) {
            askNow = false;
            out.accept(RIPMessage.WHOLE_TABLE_REQUEST);
        } else if (!urgent.isEmpty() || !routine.isEmpty()) {
            List<IPv4Prefix> batch = new ArrayList<>();
            take(urgent, batch);
            batch.forEach(routine::remove);
            take(routine, batch);
            out.accept(RIPMessage.response(batch.stream().map(entries).toList()));
        } else {
            return;
        }
        pace.start(channel.stretch(gap));
    }

    private void take(Set<IPv4Prefix> from, List<IPv4Prefix> batch) {
        for (Iterator<IPv4Prefix> next = from.iterator();
                next.hasNext() && batch.size() < entriesPerPacket;
                next.remove()) {
            batch.add(next.next());
        }
    }
}
