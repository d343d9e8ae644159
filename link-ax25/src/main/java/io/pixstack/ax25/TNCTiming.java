package io.pixstack.ax25;

import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.config.Options;
import java.time.Duration;

/**
 * How long a TNC takes over things, in nanoseconds.
 *
 * @param lineSpeed bits a second between the host and the TNC, or 0 if that takes no time worth counting
 * @param keying TXDELAY and TXTAIL together
 * @param chance how likely the TNC is to take an idle channel at the end of each slot
 */
record TNCTiming(long airRate, int lineSpeed, long keying, long slot, double chance) {
    /** The frame check sequence and a flag. */
    private static final int FRAMING_BYTES = 3;

    /** Some TNCs give each frame a second flag, and its check sequence can have three stuffed bits. */
    private static final int UNCERTAIN_BITS = 11;

    /** Random bytes grow by 1.6% when they are stuffed. This covers that and the uncertain bits. */
    private static final double STUFFING = 1.03;

    /** An ordinary burst may always hold this much: a full frame and a few acknowledgements. */
    private static final int SHORT_BURST = 384;

    private static final long SECOND = 1_000_000_000;
    private static final long KISS_UNIT = SECOND / 100;
    /** How often the wait for an idle channel may exceed {@link #longAccess()}. */
    private static final double LONG_ACCESS_CHANCE = 0.001;

    static TNCTiming of(Options options) {
        return new TNCTiming(
                options.get(KISSProtocol.AIR_RATE),
                options.has(KISSProtocol.SERIAL) ? options.get(KISSProtocol.SPEED) : 0,
                (options.get(KISSProtocol.TXDELAY) + options.get(KISSProtocol.TXTAIL)) * KISS_UNIT,
                options.get(KISSProtocol.SLOTTIME) * KISS_UNIT,
                (options.get(KISSProtocol.PERSIST) + 1) / 256.0);
    }

    LinkTiming forLayersAbove() {
        return new LinkTiming(airRate, FRAMING_BYTES, Duration.ofNanos(keying), Duration.ofNanos(meanAccess()), 1);
    }

    /**
     * Returns the most bytes of an ordinary burst. One second of airtime saves key-ups without delaying others much.
     */
    int ordinaryBurst() {
        return Math.max(SHORT_BURST, (int) (airRate / 8));
    }

    /** Returns the bytes of frames, each counted with its framing, that fit both a buffer and a time on the air. */
    int burstBytes(int buffer, long bitsTime) {
        double onAir = (double) bitsTime / SECOND * airRate / 8 / STUFFING;
        // Framing takes no room in the buffer, and there is at least one frame.
        return buffer <= 0 ? 0 : (int) Math.max(0, Math.min(buffer + FRAMING_BYTES, onAir));
    }

    /** Returns the mean wait for an idle channel. Dire Wolf waits a slot before each draw, the first included. */
    long meanAccess() {
        return (long) (slot / chance);
    }

    /** Returns a wait for an idle channel that is rarely exceeded. */
    long longAccess() {
        return slot * Math.max(1, (long) Math.ceil(StrictMath.log(LONG_ACCESS_CHANCE) / StrictMath.log(1 - chance)));
    }

    /** Returns the time that bytes take on the serial line, each with its start and stop bit. */
    long onLine(int bytes) {
        return lineSpeed == 0 ? 0 : bytes * 10L * SECOND / lineSpeed;
    }

    /** Returns the time that a frame's bits take on the air, where a zero follows every five ones. */
    long onAir(Message frame) {
        int stuffed = 0;
        int ones = 0;
        for (int i = 0; i < frame.length(); i++) {
            int value = frame.getU8(i);
            for (int bit = 0; bit < 8; bit++) {
                ones = ((value >> bit) & 1) == 0 ? 0 : ones + 1;
                if (ones == 5) {
                    stuffed++;
                    ones = 0;
                }
            }
        }
        return onAir(frame.length()) + stuffed * SECOND / airRate;
    }

    /** Returns the longest that any TNC takes over a frame for which {@link #onAir(Message)} gave this time. */
    long atMostOnAir(long bitsTime) {
        return bitsTime + UNCERTAIN_BITS * SECOND / airRate;
    }

    /** Returns the time that a frame of this length takes on the air, if no bit is stuffed. */
    long onAir(int bytes) {
        return (bytes + FRAMING_BYTES) * 8L * SECOND / airRate;
    }
}
