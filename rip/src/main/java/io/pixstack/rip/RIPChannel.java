package io.pixstack.rip;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.Context;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.RecentMap;
import java.time.Duration;
import java.util.Map;

/** The routers that are heard on a slow link, and the waits that follow from their number and from its load. */
final class RIPChannel {
    private static final int MAX_ROUTERS = 256;

    final LinkTiming timing;
    final boolean slow;

    private final Context context;
    private final StackInterface via;
    private final Duration timeout;
    private final Duration turn;
    private final Map<IPv4Address, Long> heardAt = new RecentMap<>(() -> MAX_ROUTERS);

    RIPChannel(Context context, StackInterface via, Duration timeout, int packetLength) {
        this.context = context;
        this.via = via;
        this.timeout = timeout;
        timing = LinkTiming.of(via.link());
        slow = timing.isSlow();
        turn = timing.turn(packetLength);
    }

    /** Returns how long past its timeout a route is kept. On a jammed channel its updates may merely have collided. */
    static Duration grace(StackInterface via, Duration timeout) {
        return isJammed(via) ? timeout : Duration.ZERO;
    }

    static boolean isJammed(StackInterface via) {
        return LinkTiming.of(via.link()).isSlow() && ChannelLoad.of(via.link()).isJammed();
    }

    void heard(IPv4Address router) {
        if (slow) {
            heardAt.put(router, context.nanoTime());
        }
    }

    boolean hears(IPv4Address router) {
        Long time = heardAt.get(router);
        return time != null && isRecent(time);
    }

    /** Returns whether what was heard at some time has yet to time out. */
    boolean isRecent(long time) {
        long age = context.nanoTime() - time;
        return age < timeout.toNanos()
                || age < timeout.plus(grace(via, timeout)).toNanos();
    }

    /** Returns how many routers share the channel, with this one. */
    int stations() {
        heardAt.values().removeIf(time -> !isRecent(time));
        return 1 + heardAt.size();
    }

    /** Returns a random wait in which routers that react to one message can each have a turn. It is zero on a fast link. */
    Duration jitter() {
        return slow
                ? Durations.upTo(stretch(turn.multipliedBy(2L * Math.max(2, stations()))), context.random())
                : Duration.ZERO;
    }

    Duration stretch(Duration wait) {
        return slow ? ChannelLoad.of(via.link()).stretch(wait) : wait;
    }
}
