package io.pixstack.arq.internal;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.Context;
import io.pixstack.api.Controllable;
import io.pixstack.api.Priority;
import io.pixstack.api.address.Address;
import io.pixstack.arq.HopListener;
import java.time.Duration;

/**
 * Says how long to go on trying a neighbour, and how long packets may wait for it. The aim is not to mistake a busy
 * channel for a broken link.
 */
final class RetryPolicy<A extends Address> {
    /** When other stations are heard for more than this share of the time, a neighbour's silence means little. */
    private static final double BUSY_SHARE = 0.3;

    /** How long a light flow's packet may wait in a crowd, in units of {@code max-wait}. */
    private static final int LIGHT_FLOW_WAIT_FACTOR = 4;

    /** A neighbour is tried for this many times as long as its longest recent outage. */
    private static final int OUTAGE_FACTOR = 4;

    /** The half-life of that outage, in units of {@link Timing#memory}. */
    private static final int OUTAGE_MEMORIES = 20;

    private final Context context;
    private final Controllable below;
    private final Timing timing;
    private final ChannelState<A> channel;
    private final OpenCalls<A> openCalls;
    private final HopListener<A> listener;

    RetryPolicy(HopContext<A> hop, OpenCalls<A> openCalls) {
        this.context = hop.context();
        this.below = hop.below();
        this.timing = hop.timing();
        this.channel = hop.channel();
        this.openCalls = openCalls;
        this.listener = hop.listener();
    }

    /** Drops the packets for a neighbour that have waited too long. */
    void prune(ARQNeighbor<A> neighbor) {
        long longestWait = listener.longestWait().toNanos();
        boolean crowded = timing.halfDuplex && (openCalls.isBusy(neighbor) || channel.nearby.isDenserThanALine());
        long now = context.nanoTime();
        Sender sender = neighbor.sender;
        int session = sender.window().session;
        sender.prune(queued -> crowded ? maxWaitInCrowd(queued, longestWait) : longestWait);
        if (crowded) {
            sender.abandonBacklog(now - longestWait);
        }
        if (sender.window().session != session) {
            // End the hold, since the awaited invitation would be for the old session.
            neighbor.heldUntil = now;
        }
        if (sender.isIdle() && !sender.hasParked() && neighbor.poll == null) {
            // The next packet may come much later, and must not inherit these failures.
            neighbor.failures = 0;
        }
    }

    /** Records that a try has got through after others had failed. */
    void gotThrough(ARQNeighbor<A> neighbor) {
        long now = context.nanoTime();
        neighbor.longestOutage = Math.max(usualOutage(neighbor), now - neighbor.failingSince);
        neighbor.longestOutageAt = now;
    }

    /** Records a hold. A station that is told to wait with more to send still takes part in its transfer. */
    void held(ARQNeighbor<A> neighbor) {
        long now = context.nanoTime();
        if (neighbor.heldUntil - now > 0
                && !neighbor.sender.isIdle()
                && timeOutOfTransfer(neighbor, now) <= timing.memory()) {
            neighbor.transferHeldUntil = neighbor.heldUntil;
        }
    }

    /** Returns whether to give a neighbour up. One that is still heard gets more tries, since collisions are likely. */
    boolean isUnreachable(ARQNeighbor<A> neighbor) {
        int retries = listener.retries();
        int triesIfHeard = 3 * retries + 2;
        // Other stations' polls of the neighbour count too. If each made all its own tries, together they would fill
        // the channel.
        boolean silent = neighbor.silentFailures > retries
                || (neighbor.failures > 1 && neighbor.pollsByOthers + neighbor.silentFailures > triesIfHeard);
        return (silent || neighbor.failures > triesIfHeard || isTooLossy(neighbor))
                && (!timing.halfDuplex || context.nanoTime() - neighbor.failingSince >= minRetryTime(neighbor));
    }

    /** Returns whether a link keeps a light flow waiting on a quiet channel. Another route is then better. */
    private boolean isTooLossy(ARQNeighbor<A> neighbor) {
        long oldest = context.nanoTime() - listener.longestWait().toNanos() / 2;
        return timing.halfDuplex
                && neighbor.failures > 2
                && !channel.nearby.isCrowd()
                && !openCalls.isBusy(neighbor)
                && ChannelLoad.of(below).heard() < BUSY_SHARE
                && neighbor.sender.packets().noneMatch(queued -> queued.packet.backlogged())
                && neighbor.sender.packets().anyMatch(queued -> queued.queuedAt - oldest < 0);
    }

    /**
     * Returns how long a packet may wait in a crowd. Backlog and routing messages expire sooner, since old backlog
     * prolongs an overload and a late routing message misleads.
     */
    private static long maxWaitInCrowd(QueuedPacket queued, long longestWait) {
        if (queued.packet.backlogged()) {
            return queued.upstream == null ? longestWait : longestWait / 2;
        }
        return queued.message().priority() == Priority.DATA ? LIGHT_FLOW_WAIT_FACTOR * longestWait : longestWait;
    }

    /**
     * Returns the least time for which to try. However quick the tries are, the neighbour may be receiving bursts from
     * a station that is hidden from this one.
     */
    private long minRetryTime(ARQNeighbor<A> neighbor) {
        long longestWait = listener.longestWait().toNanos();
        ChannelLoad load = ChannelLoad.of(below);
        long bursts = Math.min(listener.retries() * timing.burst(timing.burstFrames()), timing.longestQuiet());
        long time = load.stretch(Duration.ofNanos(bursts)).toNanos();
        // Among few stations, a wide window may come only of this station's own failures on a bad link.
        boolean jammed = load.heard() > BUSY_SHARE || (channel.contention.isWide() && channel.nearby.isCrowd());
        if (jammed && context.nanoTime() - neighbor.lastHeardAt < time) {
            // The neighbour is still heard, so the cause is collisions or a one-way link. Try for as long as the
            // packets may wait.
            time = Math.max(time, longestWait);
        }
        boolean busy = openCalls.isBusy(neighbor);
        if (busy || channel.nearby.isCrowd()) {
            time = Math.max(time, Math.min(OUTAGE_FACTOR * usualOutage(neighbor), 2 * longestWait));
        }
        // A busy neighbour may be unable to hear this station. That excuse does not hold if this station takes part in
        // its transfer.
        boolean shutOut = busy && timeOutOfTransfer(neighbor, neighbor.failingSince) > timing.memory();
        return shutOut ? Math.max(time, 2 * longestWait) : time;
    }

    private long timeOutOfTransfer(ARQNeighbor<A> neighbor, long at) {
        return Math.min(at - neighbor.lastBulkAt, at - neighbor.transferHeldUntil);
    }

    private long usualOutage(ARQNeighbor<A> neighbor) {
        long elapsed = context.nanoTime() - neighbor.longestOutageAt;
        return (long) (neighbor.longestOutage * Decay.remainingShare(elapsed, OUTAGE_MEMORIES * timing.memory()));
    }
}
