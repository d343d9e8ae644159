package io.pixstack.sim.internal.media;

import io.pixstack.sim.LinkQuality;
import java.util.random.RandomGenerator;

/** One direction of a link: the way from one port to another. */
final class Reach {
    final Port receiver;
    final LinkQuality quality;
    private final RandomGenerator random;
    boolean cut;

    Reach(Port receiver, LinkQuality quality, RandomGenerator random) {
        this.receiver = receiver;
        this.quality = quality;
        this.random = random;
    }

    long drawDelayNanos() {
        long jitter = quality.jitter().toNanos();
        return quality.delay().toNanos() + (jitter == 0 ? 0 : random.nextLong(jitter + 1));
    }

    boolean drawLoss() {
        return quality.loss() > 0 && random.nextDouble() < quality.loss();
    }
}
