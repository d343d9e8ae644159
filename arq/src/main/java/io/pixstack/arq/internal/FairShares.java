package io.pixstack.arq.internal;

import io.pixstack.api.Context;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.RecentMap;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Gives equal shares to this station's own programs and to each origin behind its neighbours.
 *
 * <p>Equal turns for neighbours would halve an origin's share at each hop, and a fair queue cannot help packets that
 * still wait upstream. So each source, which is a neighbour or this station, has a level that rises by the bytes of its
 * busiest origin. A source is held back while it is well ahead of another that waits.
 */
final class FairShares<A extends Address> {
    /** How many bytes one source has sent for its busiest origin. */
    static final class Level {
        private static final int MAX_ORIGINS = 64;

        private final Map<Long, Long> byOrigin = new RecentMap<>(() -> MAX_ORIGINS);
        private long bytes;

        /** Origins take turns, so one that is up to {@code slack} bytes behind catches up without raising the level. */
        private void add(long origin, int length, int slack) {
            long reached = Math.max(byOrigin.getOrDefault(origin, 0L), bytes - slack) + length;
            byOrigin.put(origin, reached);
            bytes = Math.max(bytes, reached);
        }
    }

    /** An idle source falls behind the highest level by at most this many times {@link #lead}. */
    private static final int MAX_SAVED = 8;

    /** How long a neighbour counts as waiting after it has asked, in units of {@link Timing#memory}. */
    private static final int MEMORIES = 3;

    private final Context context;
    private final Timing timing;
    private final NeighborTable<A> neighbors;
    private final Predicate<ARQNeighbor<A>> hasRoom;
    private final Level own = new Level();

    /** How many bytes a source may be ahead: about half a turn. */
    private final int lead;

    private long highest;

    FairShares(Context context, Timing timing, NeighborTable<A> neighbors, Predicate<ARQNeighbor<A>> hasRoom) {
        this.context = context;
        this.timing = timing;
        this.neighbors = neighbors;
        this.hasRoom = hasRoom;
        lead = timing.turnFrames(Integer.MAX_VALUE) * timing.frameMtu / 2;
    }

    void received(ARQNeighbor<A> from, long origin, int length) {
        raise(from.level, origin, length);
    }

    boolean isAhead(ARQNeighbor<A> neighbor) {
        return timing.halfDuplex && isAhead(neighbor.level, other -> other.wantsMore && hasRoom.test(other));
    }

    /** Unparks this station's own packets for a neighbour, as long as they do not get ahead of relayed packets. */
    void admitOwn(ARQNeighbor<A> onward) {
        Sender sender = onward.sender;
        boolean relays = sender.hasParked() && neighbors.all().stream().anyMatch(this::waitsForRelay);
        while (sender.hasParked() && (!relays || isLight(onward) || isOwnTurn(onward))) {
            raise(own, 0, sender.unpark().size());
        }
    }

    /** A frame's worth for an idle hop takes nobody's share, and would otherwise wait minutes for an old request. */
    private boolean isLight(ARQNeighbor<A> onward) {
        FairQueue parked = onward.sender.parked();
        return onward.hasLightTraffic(timing, context.nanoTime())
                && parked.bytes() <= timing.frameMtu
                && parked.inOrder().stream().noneMatch(queued -> queued.packet.backlogged());
    }

    private boolean isOwnTurn(ARQNeighbor<A> onward) {
        int queuedBytes = onward.sender.queue.inOrder().stream()
                .filter(queued -> queued.upstream == null)
                .mapToInt(QueuedPacket::size)
                .sum();
        // Do not wait for an upstream neighbour whose packets are held up towards another next hop: it would gain
        // nothing.
        return queuedBytes < timing.burstLimit() / 2
                && !isAhead(
                        own,
                        other -> waitsForRelay(other) && (onward.address.equals(other.partner) || hasRoom.test(other)));
    }

    /**
     * Returns whether a neighbour has more to be relayed. One on a busy channel cannot always ask, so a recent request
     * or backlogged packet counts too.
     */
    private boolean waitsForRelay(ARQNeighbor<A> neighbor) {
        long now = context.nanoTime();
        long memory = MEMORIES * timing.memory();
        boolean asked =
                now - neighbor.wantedMoreAt < memory || (neighbor.isBacklogged && now - neighbor.deliveredAt < memory);
        return now - neighbor.relayedAt < 2 * memory && (neighbor.wantsMore || asked);
    }

    private boolean isAhead(Level level, Predicate<ARQNeighbor<A>> waits) {
        for (ARQNeighbor<A> other : neighbors.all()) {
            if (level.bytes - caughtUp(other.level) > lead && waits.test(other)) {
                return true;
            }
        }
        return false;
    }

    private void raise(Level level, long origin, int length) {
        level.bytes = caughtUp(level);
        level.add(origin, length, lead);
        highest = Math.max(highest, level.bytes);
    }

    private long caughtUp(Level level) {
        return Math.max(level.bytes, highest - (long) MAX_SAVED * lead);
    }
}
