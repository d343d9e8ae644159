package io.pixstack.api;

import java.time.Duration;

/**
 * How long a link takes over a message.
 *
 * @param bitRate bits a second on the medium
 * @param headerBytes what the layers below add to each message
 * @param keying how long each transmission holds the medium apart from its bits: key-up delay, preamble, tail
 * @param access the usual wait for an idle medium to be granted
 * @param hops how many transmissions a message may need: 1, unless the link is a mesh
 */
public record LinkTiming(long bitRate, int headerBytes, Duration keying, Duration access, int hops) {
    /** What to assume of a link that does not answer {@link Controls#TIMING}. */
    public static final LinkTiming FAST_WIRE = new LinkTiming(1_000_000_000, 0, Duration.ZERO, Duration.ZERO, 1);

    private static final int SHORT_PACKET = 32;
    private static final Duration SLOW_AIRTIME = Duration.ofMillis(20);

    public LinkTiming {
        if (bitRate <= 0 || hops <= 0) {
            throw new IllegalArgumentException("the bit rate and the hops must be positive");
        }
    }

    /** Returns the timing of a link, or that of a fast wire if it does not say. */
    public static LinkTiming of(Controllable link) {
        return link.xControl(Controls.TIMING).orElse(FAST_WIRE);
    }

    /** Returns how long one transmission of a message of this size holds the medium. */
    public Duration airtime(int bytes) {
        return keying.plusNanos(((long) bytes + headerBytes) * 8_000_000_000L / bitRate);
    }

    /** Returns how long a message of this size usually takes to the farthest peer, when nothing else is being sent. */
    public Duration transit(int bytes) {
        return access.plus(airtime(bytes)).multipliedBy(hops);
    }

    /** Returns how long a message keeps the stations nearby from sending. On a mesh they hear it relayed too. */
    public Duration turn(int bytes) {
        return withHops(Math.min(2, hops)).transit(bytes);
    }

    /** Returns whether even a short packet takes enough airtime to be worth sparing. */
    public boolean isSlow() {
        return airtime(SHORT_PACKET).compareTo(SLOW_AIRTIME) >= 0;
    }

    /** Returns the timing as seen above a layer that adds a header. */
    public LinkTiming withHeader(int bytes) {
        return new LinkTiming(bitRate, headerBytes + bytes, keying, access, hops);
    }

    /** Returns the timing as seen above a mesh of this diameter. */
    public LinkTiming withHops(int meshHops) {
        return new LinkTiming(bitRate, headerBytes, keying, access, meshHops);
    }
}
