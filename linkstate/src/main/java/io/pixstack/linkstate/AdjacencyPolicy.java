package io.pixstack.linkstate;

import io.pixstack.api.Timer;
import io.pixstack.api.util.Durations;
import io.pixstack.linkstate.internal.LSAKey;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;

/**
 * Decides which adjacencies form on a slow link, and when. Only one end of each begins it, and a router begins one at a
 * time (RFC 4222, section 2, recommendation 5).
 *
 * <p>Two routers on a point-to-multipoint link need no adjacency if both hear a third that outranks them, since floods
 * reach them through it. Each link that is left out has a detour through a higher-ranked router, so the remaining
 * adjacencies still join all the routers. A neighbour that asks for an adjacency always gets one.
 */
final class AdjacencyPolicy {
    /** The most database exchanges at once, counting those that neighbours began. */
    private static final int MAX_AT_ONCE = 2;

    /** How many rounds a higher-ranked router is given to join this one to a neighbour. */
    private static final int JOIN_TIMEOUT_ROUNDS = 30;

    private final OSPFInterface link;
    private final Timer timer;

    AdjacencyPolicy(OSPFInterface link) {
        this.link = link;
        timer = link.context.timer(this::beginNext);
    }

    /** Looks for an adjacency to begin, unless a look is already scheduled. */
    void review() {
        if (!timer.isRunning()) {
            reviewNow();
        }
    }

    /** Looks for an adjacency to begin without waiting for the scheduled look, as when an exchange has ended. */
    void reviewNow() {
        if (link.channel.slow) {
            timer.start(link.channel.jitter(0.25));
        }
    }

    /** Returns whether an exchange that a neighbour opens may start now. */
    boolean hasRoom() {
        return underWay() < MAX_AT_ONCE;
    }

    void close() {
        timer.cancel();
    }

    private void beginNext() {
        List<OSPFNeighbor> due = link.neighbors().stream()
                .filter(neighbor -> neighbor.state() == OSPFNeighbor.State.TWO_WAY && shouldInitiate(neighbor))
                .toList();
        if (due.isEmpty()) {
            return;
        }
        if (underWay() == 0) {
            due.stream()
                    .filter(this::hasSettled)
                    .max(Comparator.comparing(OSPFNeighbor::candidate, Election.RANK))
                    .ifPresent(neighbor -> neighbor.restartExchange(""));
        }
        timer.start(link.channel.round().dividedBy(2));
    }

    /** Returns whether a new neighbour has been known long enough for the hellos to show who hears whom. */
    private boolean hasSettled(OSPFNeighbor neighbor) {
        return neighbor.wantsAdjacency()
                || link.neighbors().size() == 1
                || neighbor.twoWayFor().compareTo(link.channel.round().multipliedBy(2)) >= 0;
    }

    private boolean shouldInitiate(OSPFNeighbor neighbor) {
        if (!neighbor.mayBeAdjacent()) {
            return false;
        }
        if (neighbor.wantsAdjacency()) {
            return true;
        }
        if (link.isBroadcast() && link.isElected() != (neighbor.isDesignated() || neighbor.isBackup())) {
            return link.isElected();
        }
        return outranks(link.candidate(), neighbor.candidate())
                && link.neighbors().stream().noneMatch(third -> isIntermediary(third, neighbor));
    }

    private boolean isIntermediary(OSPFNeighbor third, OSPFNeighbor neighbor) {
        if (!link.channel.isOverheard() || !outranks(third.candidate(), link.candidate())) {
            return false;
        }
        boolean hears = third.hears(neighbor.routerId);
        boolean isHeard = neighbor.hears(third.routerId);
        // Until each has had time for another hello, a link that is listed at one end probably works both ways.
        if (neighbor.twoWayFor().toSeconds() < 2L * link.settings.helloSeconds()) {
            return hears || isHeard;
        }
        return third.isTwoWay() && hears && isHeard && !hasFailedToJoin(third, neighbor);
    }

    /**
     * Returns whether a third router seems unable to join us to a neighbour, as when its MTU differs. While its own LSA
     * keeps changing, it is still forming adjacencies.
     */
    private boolean hasFailedToJoin(OSPFNeighbor third, OSPFNeighbor neighbor) {
        Duration timeout = Durations.max(
                Duration.ofSeconds(link.settings.deadSeconds()),
                link.channel.round().multipliedBy(JOIN_TIMEOUT_ROUNDS));
        if (neighbor.unreachedFor().compareTo(timeout) <= 0) {
            return false;
        }
        Database.Entry entry = link.area.database.get(new LSAKey(LSAKey.ROUTER, third.routerId, third.routerId));
        return entry == null || entry.renewal || link.context.nanoTime() - entry.installedAt > timeout.toNanos();
    }

    /** Counts only the exchanges that make progress, so that one that gets no answers cannot hold up the others. */
    private long underWay() {
        return link.neighbors().stream().filter(OSPFNeighbor::isMakingProgress).count();
    }

    private static boolean outranks(Election.Candidate one, Election.Candidate other) {
        return Election.RANK.compare(one, other) > 0;
    }
}
