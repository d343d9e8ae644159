package io.pixstack.keynet;

import io.pixstack.api.util.Durations;
import java.time.Duration;
import java.util.OptionalLong;

/** Says how long a silent neighbour is kept. On a slow link that can be longer than the hold time in its hello. */
final class HoldTimers {
    /** On a channel that is busier than this, silence says little about a neighbour. */
    private static final double JAMMED = 0.5;

    /** The limit, in hold times. A neighbour that has gone must be dropped even if the channel stays busy. */
    private static final int MAX_HOLDS = 4;

    private final Core core;
    private final Link<?> link;
    private OptionalLong jammedAt = OptionalLong.empty();

    HoldTimers(Core core, Link<?> link) {
        this.core = core;
        this.link = link;
    }

    void watchLoad() {
        if (link.isSlow && link.load().busy() > JAMMED) {
            jammedAt = OptionalLong.of(core.context.nanoTime());
        }
    }

    /** Starts the hold of a neighbour that has just been heard. */
    void refresh(KeyNeighbor neighbor) {
        neighbor.heardAt = core.context.nanoTime();
        keep(neighbor, neighbor.hold);
    }

    /** Extends an expired hold if the channel explains the neighbour's silence. Returns whether it did. */
    boolean extend(KeyNeighbor neighbor) {
        long left = link.isSlow && !neighbor.superseded ? deadline(neighbor) - core.context.nanoTime() : 0;
        if (left > 0) {
            keep(neighbor, Duration.ofNanos(left));
        }
        return left > 0;
    }

    private void keep(KeyNeighbor neighbor, Duration time) {
        neighbor.expiresAt = core.context.nanoTime() + time.toNanos();
        neighbor.silence.start(time);
    }

    /** The neighbour may have slowed its hellos since it gave its hold time, having counted the same stations. */
    private long deadline(KeyNeighbor neighbor) {
        watchLoad();
        long hold = Durations.max(
                        neighbor.hold, core.routes.intervals.hello(link).multipliedBy(Intervals.HELLOS_IN_A_HOLD))
                .toNanos();
        long jam = Math.max(0, jammedAt.orElse(neighbor.heardAt) - neighbor.heardAt);
        return neighbor.heardAt + Math.min(MAX_HOLDS * hold, jam + hold);
    }
}
