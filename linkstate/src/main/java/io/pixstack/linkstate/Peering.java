package io.pixstack.linkstate;

import io.pixstack.api.Timer;
import io.pixstack.api.util.Durations;
import io.pixstack.linkstate.internal.LSAKey;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;

/**
 * Decides which adjacencies form on a slow link, and when. One end of each begins it, and a router begins one at a time
 * (RFC 4222, section 2, recommendation 5).
 *
 * <p>Two routers on a point-to-multipoint link need no adjacency if both hear a third that outranks them, since floods
 * reach them through it. Each link that is left out has a detour over links with a higher end, so the rest still join
 * every router. A neighbour that asks for an adjacency always gets one.
 */
final class Peering {
    /** Counting those that neighbours began. */
    private static final int MOST_AT_ONCE = 2;

    /** How long the adjacencies of the routers that outrank this one get to join it to a neighbour. */
    private static final int ROUNDS_OF_PATIENCE = 30;

    private final OSPFInterface link;
    private final Timer timer;

    Peering(OSPFInterface link) {
        this.link = link;
        timer = link.context.timer(this::beginNext);
    }

    /** Soon looks for an adjacency to begin. */
    void review() {
        if (!timer.isRunning()) {
            hasten();
        }
    }

    /** Learns that an exchange has ended, so that the next may begin. */
    void hasten() {
        if (link.channel.slow) {
            timer.start(link.channel.jitter(0.25));
        }
    }

    /** Returns whether an exchange that a neighbour opens may start now. */
    boolean hasRoom() {
        return underWay() < MOST_AT_ONCE;
    }

    void close() {
        timer.cancel();
    }

    private void beginNext() {
        List<Neighbor> due = link.neighbors().stream()
                .filter(neighbor -> neighbor.state() == Neighbor.State.TWO_WAY && isOursToBegin(neighbor))
                .toList();
        if (due.isEmpty()) {
            return;
        }
        if (underWay() == 0) {
            due.stream()
                    .filter(this::hasSettled)
                    .max(Comparator.comparing(Neighbor::candidate, Election.RANK))
                    .ifPresent(neighbor -> neighbor.restartExchange(""));
        }
        timer.start(link.channel.round().dividedBy(2));
    }

    /** The hellos that a new neighbour sets off must first show who hears whom. */
    private boolean hasSettled(Neighbor neighbor) {
        return neighbor.wantsAdjacency()
                || link.neighbors().size() == 1
                || neighbor.twoWayFor().compareTo(link.channel.round().multipliedBy(2)) >= 0;
    }

    private boolean isOursToBegin(Neighbor neighbor) {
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
                && link.neighbors().stream().noneMatch(third -> isGoBetween(third, neighbor));
    }

    private boolean isGoBetween(Neighbor third, Neighbor neighbor) {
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

    /** It may be unable to, as when its MTU differs. While its own LSA keeps changing, it is still at work. */
    private boolean hasFailedToJoin(Neighbor third, Neighbor neighbor) {
        Duration patience = Durations.max(
                Duration.ofSeconds(link.settings.deadSeconds()),
                link.channel.round().multipliedBy(ROUNDS_OF_PATIENCE));
        if (neighbor.unreachedFor().compareTo(patience) <= 0) {
            return false;
        }
        Database.Entry news = link.area.database.get(new LSAKey(LSAKey.ROUTER, third.routerId, third.routerId));
        return news == null || news.renewal || link.context.nanoTime() - news.installedAt > patience.toNanos();
    }

    /** An exchange that is getting no answers must not hold up the others. */
    private long underWay() {
        return link.neighbors().stream().filter(Neighbor::isMakingProgress).count();
    }

    private static boolean outranks(Election.Candidate one, Election.Candidate other) {
        return Election.RANK.compare(one, other) > 0;
    }
}
