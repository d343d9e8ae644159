package io.pixstack.sim.media;

import io.pixstack.sim.LinkQuality;
import java.time.Duration;
import java.util.random.RandomGenerator;

/** One direction of a link: the way from one port to another. */
public final class Reach {
    private final Port receiver;
    private final LinkQuality quality;
    private final RandomGenerator random;
    boolean cut;

    Reach(Port receiver, LinkQuality quality, RandomGenerator random) {
        this.receiver = receiver;
        this.quality = quality;
        this.random = random;
    }

    /** Returns the port at its end, which is of the sender's medium. */
    public Port receiver() {
        return receiver;
    }

    public LinkQuality quality() {
        return quality;
    }

    public boolean isCut() {
        return cut;
    }

    /** Draws the time that one frame takes to cross, apart from its airtime. */
    public Duration drawDelay() {
        long jitter = quality.jitter().toNanos();
        return jitter == 0 ? quality.delay() : quality.delay().plusNanos(random.nextLong(jitter + 1));
    }

    /** Draws whether the link loses one frame. */
    public boolean drawLoss() {
        return quality.loss() > 0 && random.nextDouble() < quality.loss();
    }
}
