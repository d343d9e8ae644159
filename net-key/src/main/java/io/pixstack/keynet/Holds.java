package io.pixstack.keynet;

import io.pixstack.api.util.Durations;
import java.time.Duration;
import java.util.OptionalLong;

/** Says how long a silent neighbour is kept. On a slow link that can be longer than the hold that it named. */
final class Holds {
    /** On a channel that is busier than this, silence says little about a neighbour. */
    private static final double JAMMED = 0.5;

    /** A channel may stay busy for ever, and a neighbour that has gone must still be lost. */
    private static final int MOST_HOLDS = 4;

    private final Core core;
    private final Link<?> link;
    private OptionalLong jammedAt = OptionalLong.empty();

    Holds(Core core, Link<?> link) {
        this.core = core;
        this.link = link;
    }

    void watchLoad() {
        if (link.isSlow && link.load().busy() > JAMMED) {
            jammedAt = OptionalLong.of(core.context.nanoTime());
        }
    }

    /** Starts the hold of a neighbour that has just been heard. */
    void refresh(Neighbor neighbor) {
        neighbor.heardAt = core.context.nanoTime();
        keep(neighbor, neighbor.hold);
    }

    /** Returns whether a neighbour whose time has passed is kept for longer. */
    boolean extend(Neighbor neighbor) {
        long left = link.isSlow && !neighbor.superseded ? deadline(neighbor) - core.context.nanoTime() : 0;
        if (left > 0) {
            keep(neighbor, Duration.ofNanos(left));
        }
        return left > 0;
    }

    private void keep(Neighbor neighbor, Duration time) {
        neighbor.expiresAt = core.context.nanoTime() + time.toNanos();
        neighbor.silence.start(time);
    }

    /** The neighbour may have slowed its hellos since it named its hold, having found the same crowd as we have. */
    private long deadline(Neighbor neighbor) {
        watchLoad();
        long hold = Durations.max(neighbor.hold, core.routes.pace.hello(link).multipliedBy(Pace.HELLOS_IN_A_HOLD))
                .toNanos();
        long jam = Math.max(0, jammedAt.orElse(neighbor.heardAt) - neighbor.heardAt);
        return neighbor.heardAt + Math.min(MOST_HOLDS * hold, jam + hold);
    }
}
