package io.pixstack.arq.internal;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.Context;
import io.pixstack.api.Controllable;
import io.pixstack.api.Priority;
import io.pixstack.api.address.Address;
import io.pixstack.arq.HopListener;
import java.time.Duration;

/** Says how long to go on trying a neighbour, and how long packets may wait for it. Delay must not be taken for a break. */
final class Patience<A extends Address> {
    /** The share of the time in which others are heard on a channel that is too busy for silence to mean much. */
    private static final double BUSY = 0.3;

    /** How long a light flow's packet may wait in a crowd, in units of {@code max-wait}. */
    private static final int LIGHT_WAITS = 4;

    /** A neighbour is tried for this many times as long as it has lately taken to get through. */
    private static final int OUTAGES = 4;

    /** The half-life of that time, in units of {@link Timing#memory}. */
    private static final int OUTAGE_MEMORIES = 20;

    private final Context context;
    private final Controllable below;
    private final Timing timing;
    private final Channel<A> channel;
    private final OpenCalls<A> openCalls;
    private final HopListener<A> listener;

    Patience(
            Context context,
            Controllable below,
            Timing timing,
            Channel<A> channel,
            OpenCalls<A> openCalls,
            HopListener<A> listener) {
        this.context = context;
        this.below = below;
        this.timing = timing;
        this.channel = channel;
        this.openCalls = openCalls;
        this.listener = listener;
    }

    /** Drops the packets for a neighbour that have waited too long. */
    void prune(Neighbor<A> neighbor) {
        long longestWait = listener.longestWait().toNanos();
        boolean crowded = timing.halfDuplex && (openCalls.isBusy(neighbor) || channel.population.isBeyondALine());
        long now = context.nanoTime();
        Sender sender = neighbor.sender;
        int session = sender.window().session;
        sender.prune(parcel -> crowded ? waitInACrowd(parcel, longestWait) : longestWait);
        if (crowded) {
            sender.abandonBacklog(now - longestWait);
        }
        if (sender.window().session != session) {
            // The invitation that it was waiting for would be for the old session.
            neighbor.heldUntil = now;
        }
        if (sender.isIdle() && !sender.hasParked() && neighbor.poll == null) {
            // The next packet may come much later, and its tries must not be timed from these.
            neighbor.failures = 0;
        }
    }

    /** Learns that a try has got through after others had failed. */
    void gotThrough(Neighbor<A> neighbor) {
        long now = context.nanoTime();
        neighbor.longestOutage = Math.max(usualOutage(neighbor), now - neighbor.failingSince);
        neighbor.longestOutageAt = now;
    }

    /** A neighbour that can be heard gets more tries: the cause is then more likely collisions than a break. */
    boolean isGone(Neighbor<A> neighbor) {
        int retries = listener.retries();
        int triesIfHeard = 3 * retries + 2;
        // The stations that call one neighbour share their tries, or together they would fill the channel.
        boolean silent = neighbor.silentFailures > retries
                || (neighbor.failures > 1 && neighbor.othersCalls + neighbor.silentFailures > triesIfHeard);
        return (silent || neighbor.failures > triesIfHeard || isTooPoor(neighbor))
                && (!timing.halfDuplex || context.nanoTime() - neighbor.failingSince >= leastTrying(neighbor));
    }

    /** A link that keeps a light flow waiting on a quiet channel is better left for another route. */
    private boolean isTooPoor(Neighbor<A> neighbor) {
        long oldest = context.nanoTime() - listener.longestWait().toNanos() / 2;
        return timing.halfDuplex
                && neighbor.failures > 2
                && !channel.population.isCrowd()
                && !openCalls.isBusy(neighbor)
                && ChannelLoad.of(below).heard() < BUSY
                && neighbor.sender.parcels().noneMatch(parcel -> parcel.packet.backlogged())
                && neighbor.sender.parcels().anyMatch(parcel -> parcel.queuedAt - oldest < 0);
    }

    /** A backlog must not outlast its cause, and a late routing message misleads. Other packets are worth a long wait. */
    private static long waitInACrowd(Parcel parcel, long longestWait) {
        if (parcel.packet.backlogged()) {
            return parcel.upstream == null ? longestWait : longestWait / 2;
        }
        return parcel.message().priority() == Priority.DATA ? LIGHT_WAITS * longestWait : longestWait;
    }

    /** However quick the tries, the neighbour may be listening to the bursts of a station that is hidden from this one. */
    private long leastTrying(Neighbor<A> neighbor) {
        long longestWait = listener.longestWait().toNanos();
        ChannelLoad load = ChannelLoad.of(below);
        long bursts = Math.min(listener.retries() * timing.burst(timing.burstFrames()), timing.longestQuiet());
        long time = load.stretch(Duration.ofNanos(bursts)).toNanos();
        // Among few stations, a wide window may come only of this station's own failures on a bad link.
        boolean jammed = load.heard() > BUSY || (channel.contention.isWide() && channel.population.isCrowd());
        if (jammed && context.nanoTime() - neighbor.lastHeardAt < time) {
            // The cause is then collisions, or else a link that works one way, which can wait as long as its packets.
            time = Math.max(time, longestWait);
        }
        boolean busy = openCalls.isBusy(neighbor);
        if (busy || channel.population.isCrowd()) {
            time = Math.max(time, Math.min(OUTAGES * usualOutage(neighbor), 2 * longestWait));
        }
        // A station that takes part in the transfer is not shut out by it, so silence means what it usually does.
        boolean shutOut = busy && neighbor.failingSince - neighbor.lastBulkAt > timing.memory();
        return shutOut ? Math.max(time, 2 * longestWait) : time;
    }

    private long usualOutage(Neighbor<A> neighbor) {
        long elapsed = context.nanoTime() - neighbor.longestOutageAt;
        return (long) (neighbor.longestOutage * Decay.kept(elapsed, OUTAGE_MEMORIES * timing.memory()));
    }
}
