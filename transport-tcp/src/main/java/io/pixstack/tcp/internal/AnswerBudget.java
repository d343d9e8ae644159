package io.pixstack.tcp.internal;

import io.pixstack.api.Context;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Session;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.RateLimit;
import io.pixstack.api.util.RecentMap;
import java.time.Duration;
import java.util.Map;

/** Keeps SYN-ACKs or resets, which anyone can provoke, to a share of each link. Open connections get the rest. */
final class AnswerBudget {

    private static final int ANSWER_BYTES = 40;
    private static final int MOST_LINKS = 64;
    /** The budget may be overdrawn by as long as this many answers take to earn back. */
    private static final int BURST = 32;
    /** A fast link can afford a crowd that connects all at once. */
    private static final Duration LEAST_OVERDRAFT = Duration.ofSeconds(1);

    private final Context context;
    private final double share;
    /** A link is known here by its timing, so links that are alike share a budget. */
    private final Map<LinkTiming, RateLimit> limits = new RecentMap<>(() -> MOST_LINKS);

    AnswerBudget(Context context, double share) {
        this.share = share;
        this.context = context;
    }

    boolean take(Session toPeer) {
        return limits.computeIfAbsent(LinkTiming.of(toPeer), this::newLimit).tryAcquire();
    }

    private RateLimit newLimit(LinkTiming timing) {
        long cost = Math.max(
                1, Durations.times(timing.airtime(ANSWER_BYTES), 1 / share).toNanos());
        return new RateLimit(context, Duration.ofNanos(cost), (int) Math.max(BURST, LEAST_OVERDRAFT.toNanos() / cost));
    }
}
