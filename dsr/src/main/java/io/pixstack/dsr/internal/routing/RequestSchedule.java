package io.pixstack.dsr.internal.routing;

import io.pixstack.api.Context;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.Durations;
import io.pixstack.dsr.DSROptions;
import io.pixstack.dsr.InitiatedRequestTable.Entry;
import io.pixstack.dsr.internal.LocalNode;
import io.pixstack.dsr.internal.Settings;
import java.time.Duration;

/**
 * Says when the next request for a target may go, and how far (RFC 4728, sections 3.3.3 and 8.2.1). The exponential
 * back-off is stretched while the channel is congested. Nodes that seek the same absent target take turns to flood.
 */
final class RequestSchedule<A extends Address> {
    /**
     * A relay that has lost a link is near the rest of the route, so its first floods need not go far. A radio always
     * floods in full, since a packet there times out after only a few floods.
     */
    private static final int REPAIR_HOPS = 3;

    private static final int REPAIR_FLOODS = 2;

    /** A node floods at least once in this many turns, since the other seekers' floods may never succeed. */
    private static final int MAX_SHARED_TURNS = 16;

    private final LocalNode<A> node;
    private final Context context;
    private final Settings settings;
    private final AbsentNodes<A> absent;
    private final Congestion congestion;

    RequestSchedule(LocalNode<A> node, AbsentNodes<A> absent, Congestion congestion) {
        this.node = node;
        this.context = node.context();
        this.settings = node.settings();
        this.absent = absent;
        this.congestion = congestion;
    }

    /** Returns how many requests for a target have been sent, not counting the first non-propagating one. */
    int repeats(A target) {
        return repeats(entry(target));
    }

    /** Returns whether the last request that {@code max-request-rexmt} allows has gone unanswered. */
    boolean isExhausted(A target) {
        Entry<A> entry = entry(target);
        return repeats(entry) > settings.get(DSROptions.MAX_REQUEST_REXMT)
                && entry.nextAllowed() - context.nanoTime() <= 0;
    }

    /** Returns 0 if a request is due, or else the nanoseconds after which to call this again. */
    long untilDue(A target) {
        Entry<A> entry = entry(target);
        long left = entry.nextAllowed() - context.nanoTime();
        if (left > 0 || repeats(entry) == 0) {
            return Math.max(0, left);
        }
        // The extra wait is worked out again after each period, since the congestion may have ended.
        long period = period(repeats(entry) - 1).toNanos();
        long wanted = absent.isSoughtByMany(target) ? Math.max(period, settings.sendBufferNanos()) : period;
        long stretched = Math.min((long) (wanted * congestion.slowdown()), 2 * settings.sendBufferNanos());
        return Math.max(0, Math.min(left + stretched - period, period));
    }

    /** Returns whether the next request is the first, which asks the neighbours alone. */
    boolean startsLocally(A target) {
        return entry(target).requests() < localRequests();
    }

    /** Counts a request as sent, and returns its hop limit. */
    int takeTurn(A target, boolean forSalvageOnly) {
        Entry<A> entry = entry(target);
        boolean local = entry.requests() < localRequests();
        int repeats = repeats(entry);
        // The jitter separates two stations that started at the same moment.
        Duration wait = local
                ? settings.get(DSROptions.NONPROP_REQUEST_TIMEOUT)
                : period(repeats).plus(node.delays().jitter());
        node.tables()
                .initiatedRequests
                .put(new Entry<>(target, entry.requests() + 1, context.nanoTime() + wait.toNanos()));
        if (local
                || (repeats % MAX_SHARED_TURNS != 0 && absent.isSoughtByMany(target) && absent.wasJustSought(target))) {
            return 1;
        }
        absent.sought(target, node.home());
        return forSalvageOnly && !settings.isContended() && repeats < REPAIR_FLOODS ? REPAIR_HOPS : settings.maxHops();
    }

    /** Returns the wait for a reply to a flood, which doubles with each earlier flood. */
    Duration period(int earlierFloods) {
        return Durations.min(
                Durations.times(settings.get(DSROptions.REQUEST_PERIOD), Math.scalb(1.0, earlierFloods)),
                settings.get(DSROptions.MAX_REQUEST_PERIOD));
    }

    /** Returns a target's back-off. It starts again if the last request is old. */
    private Entry<A> entry(A target) {
        long now = context.nanoTime();
        return node.tables()
                .initiatedRequests
                .find(target)
                .filter(entry -> entry.nextAllowed() - now > 0 || now - entry.nextAllowed() < memory(target))
                .orElseGet(() -> new Entry<>(target, 0, now));
    }

    private long memory(A target) {
        return absent.isSoughtByMany(target)
                ? settings.cacheLifetime().toNanos()
                : (long) (settings.get(DSROptions.MAX_REQUEST_PERIOD).toNanos() * (2 * congestion.slowdown() - 1));
    }

    /** Returns how many requests go to the neighbours alone before the first flood (section 3.3.3). */
    private int localRequests() {
        return settings.get(DSROptions.NONPROP_REQUEST_TIMEOUT).isZero() ? 0 : 1;
    }

    private int repeats(Entry<A> entry) {
        return Math.max(0, entry.requests() - localRequests());
    }
}
