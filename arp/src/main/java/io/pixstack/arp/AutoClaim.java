package io.pixstack.arp;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.Timer;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.RateLimit;
import io.pixstack.api.util.RecentMap;
import io.pixstack.arp.internal.ARPPacket.Standing;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Holds an automatic address, and gives it up in a clash. It follows RFC 5227, but uses the address from the start.
 *
 * <p>The station that receives a probe settles the clash, so only one of the two moves. It either answers, and the prober
 * moves, or it moves and stays silent. A station with a fixed address always answers. Any other sign of a clash may be
 * old, so it only leads to a probe of the rival.
 */
final class AutoClaim<P extends Address, L extends Address> {
    /** A forger or a full prefix can use up these moves, and then gets only one in each interval. */
    private static final int MOVES_AT_ONCE = 8;

    private static final Duration BETWEEN_MOVES = Duration.ofHours(6);
    private static final Duration PAUSE_WHEN_FULL = Duration.ofHours(1);
    private static final int MOST_RIVALS = 4;
    private static final int CHALLENGES_AT_ONCE = 8;
    private static final int MOST_CLAIMS = 1024;

    private final Context context;
    private final ARPLink<P, L> link;
    private final ARPCache<P, L> cache;
    private final ARPResolver.Mover<P> mover;
    private final OpeningProbes opening;

    /** The stations that seem to have this address, and how many more probes each gets. */
    private final Map<L, Integer> rivals = new LinkedHashMap<>();

    /** The addresses that other stations have probed for, or have kept from this one. */
    private final Map<L, P> claims = new RecentMap<>(() -> MOST_CLAIMS);

    private final Timer challenge;
    private final Timer pause;
    private final RateLimit challenges;
    private final RateLimit moves;
    private final RateLimit warnings;
    private final Counter probesSent;
    private final Counter moved;
    private @Nullable L unsettled;
    private Standing standing = Standing.NEW;
    private boolean enabled;

    AutoClaim(ARPCache<P, L> cache, ARPResolver.Mover<P> mover) {
        this.context = cache.context;
        this.link = cache.link;
        this.cache = cache;
        this.mover = mover;
        opening = new OpeningProbes(context, link, () -> {
            refreshStanding();
            probe(link.broadcast());
        });
        challenge = context.timer(this::challengeNext);
        pause = context.timer(this::tryAgain);
        challenges = new RateLimit(context, link.times().checkGap(), CHALLENGES_AT_ONCE);
        moves = new RateLimit(context, BETWEEN_MOVES, MOVES_AT_ONCE);
        warnings = new RateLimit(context, Duration.ofDays(1), 1);
        probesSent = context.counter("probes-sent");
        moved = context.counter("address-moves");
    }

    void setEnabled(boolean wanted) {
        if (wanted != enabled) {
            enabled = wanted;
            startAfresh();
        }
    }

    /** Forgets the rivals, and probes for an address that is new or has been away. */
    void startAfresh() {
        rivals.clear();
        challenge.cancel();
        pause.cancel();
        standing = Standing.NEW;
        if (enabled) {
            opening.start();
        } else {
            opening.stop();
        }
    }

    /** Takes a sign that another station has this node's address. */
    void suspect(L station) {
        if (!enabled || rivals.containsKey(station)) {
            return;
        }
        if (!canMove()) {
            stay(station, link.own());
        } else if (rivals.size() < MOST_RIVALS && challenges.tryAcquire()) {
            refreshStanding();
            rivals.put(station, link.times().tries());
            if (!challenge.isRunning()) {
                challenge.start(
                        Durations.upTo(link.times().jitter(Duration.ZERO).dividedBy(4), context.random()));
            }
        }
    }

    /** Learns that a station has an address other than this node's. */
    void heardElsewhere(L station, P address) {
        rivals.remove(station);
        claims.put(station, address);
    }

    /** Takes another automatic station's probe, and returns whether this one gives way, and so must not answer. */
    boolean yieldsTo(L prober, P wanted, Standing theirs, boolean broadcast) {
        if (broadcast) {
            opening.heardAnother();
        }
        if (!wanted.equals(link.own())) {
            heardElsewhere(prober, wanted);
            return false;
        }
        refreshStanding();
        boolean loses = theirs == standing
                ? prober.toString().compareTo(link.ownLink().toString()) < 0
                : theirs == Standing.ESTABLISHED;
        if (!loses || !canMove()) {
            return false;
        }
        giveWay(prober);
        return true;
    }

    /** Moves, in an event of its own, because a station keeps the address. */
    void giveWay(L winner) {
        P lost = link.own();
        context.post(() -> {
            if (!enabled || !lost.equals(link.own())) {
                return;
            }
            claims.put(winner, lost);
            if (canMove() && mover.move(this::isTaken)) {
                moves.tryAcquire();
                moved.increment();
                context.print(
                        "This node moves from {} to {}, since {} has that address",
                        lost.toString(),
                        link.own().toString(),
                        winner);
            } else {
                stay(winner, lost);
            }
        });
    }

    private boolean canMove() {
        return !pause.isRunning() && moves.delay().isZero();
    }

    private boolean isTaken(P address) {
        ARPEntry<P, L> entry = cache.find(address);
        return (entry != null && entry.isResolved()) || claims.containsValue(address);
    }

    /** Keeps a disputed address for now. Meanwhile this station answers probes, so that a rival that can move does. */
    private void stay(L rival, P address) {
        unsettled = rival;
        rivals.clear();
        if (!pause.isRunning()) {
            pause.start(Durations.max(PAUSE_WHEN_FULL, moves.delay()));
        }
        if (warnings.tryAcquire()) {
            context.warn(
                    "{} also claims {}, and this node finds no free address to move to; give 'address: auto' a wider prefix",
                    rival,
                    address.toString());
        }
    }

    private void tryAgain() {
        // Their owners may have left since.
        claims.clear();
        if (unsettled != null) {
            suspect(unsettled);
        }
    }

    /** The standing is frozen while a probe may be on its way, so that both stations compare the same two. */
    private void refreshStanding() {
        if (opening.isOver() && !challenge.isRunning()) {
            standing = Standing.ESTABLISHED;
        }
    }

    private void challengeNext() {
        rivals.keySet().stream().findFirst().ifPresent(rival -> {
            Integer left = rivals.remove(rival);
            if (left != null && left > 1) {
                rivals.put(rival, left - 1);
            }
            probe(rival);
            challenge.start(link.times().timeout(false, context.random()));
        });
    }

    private void probe(L to) {
        probesSent.increment();
        P wanted = link.own();
        link.sendProbe(to, standing, () -> !enabled || !wanted.equals(link.own()));
    }
}
