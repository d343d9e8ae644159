package io.pixstack.arq.internal;

import io.pixstack.api.Context;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.RecentMap;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Gives the origins behind a station's neighbours, and its own programs, equal shares. Equal turns would halve a share at
 * each hop, and a fair queue cannot help packets that still wait upstream. So each source has a level, which rises by the
 * bytes of its busiest origin, and a source that is well ahead of one that waits is held back.
 */
final class Shares<A extends Address> {
    /** How far one source of packets has got. */
    static final class Level {
        private static final int MOST_ORIGINS = 64;

        private final Map<Long, Long> byOrigin = new RecentMap<>(() -> MOST_ORIGINS);
        private long bytes;

        /** Origins take turns, so each may catch up from a little behind without raising the level. */
        private void add(long origin, int length, int slack) {
            long reached = Math.max(byOrigin.getOrDefault(origin, 0L), bytes - slack) + length;
            byOrigin.put(origin, reached);
            bytes = Math.max(bytes, reached);
        }
    }

    /** A source that has been idle has saved up no more than this many leads. */
    private static final int MOST_SAVED = 8;

    /** How long a neighbour counts as waiting after it has asked, in units of {@link Timing#memory}. */
    private static final int MEMORIES = 3;

    private final Context context;
    private final Timing timing;
    private final Neighbors<A> neighbors;
    private final Predicate<Neighbor<A>> hasRoom;
    private final Level own = new Level();

    /** How many bytes a source may be ahead: about half a turn. */
    private final int lead;

    private long highest;

    Shares(Context context, Timing timing, Neighbors<A> neighbors, Predicate<Neighbor<A>> hasRoom) {
        this.context = context;
        this.timing = timing;
        this.neighbors = neighbors;
        this.hasRoom = hasRoom;
        lead = timing.turnFrames(Integer.MAX_VALUE) * timing.frameMtu / 2;
    }

    void received(Neighbor<A> from, long origin, int length) {
        raise(from.level, origin, length);
    }

    boolean isAhead(Neighbor<A> neighbor) {
        return timing.halfDuplex && isAhead(neighbor.level, other -> other.wantsMore && hasRoom.test(other));
    }

    /** Lets this station's own packets into the queue for a neighbour, as far as the packets that it relays keep up. */
    void admitOwn(Neighbor<A> onward) {
        Sender sender = onward.sender;
        boolean relays = sender.hasParked() && neighbors.all().stream().anyMatch(this::waitsForRelay);
        while (sender.hasParked() && (!relays || isOwnTurn(onward))) {
            raise(own, 0, sender.unpark().size());
        }
    }

    private boolean isOwnTurn(Neighbor<A> onward) {
        int queued = onward.sender.queue.inOrder().stream()
                .filter(parcel -> parcel.upstream == null)
                .mapToInt(Parcel::size)
                .sum();
        // An upstream neighbour that is stuck on its way elsewhere would gain nothing by the wait.
        return queued < timing.burstLimit() / 2
                && !isAhead(
                        own,
                        other -> waitsForRelay(other) && (onward.address.equals(other.partner) || hasRoom.test(other)));
    }

    /** A neighbour whose own surroundings are busy cannot always ask, so it counts for a while after it has. Backlog asks too. */
    private boolean waitsForRelay(Neighbor<A> neighbor) {
        long now = context.nanoTime();
        long memory = MEMORIES * timing.memory();
        boolean asked =
                now - neighbor.wantedMoreAt < memory || (neighbor.isBacklogged && now - neighbor.deliveredAt < memory);
        return now - neighbor.relayedAt < 2 * memory && (neighbor.wantsMore || asked);
    }

    private boolean isAhead(Level level, Predicate<Neighbor<A>> waits) {
        for (Neighbor<A> other : neighbors.all()) {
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
        return Math.max(level.bytes, highest - (long) MOST_SAVED * lead);
    }
}
