package io.pixstack.sim;

import java.time.Duration;

/**
 * What a link does to each frame.
 *
 * @param loss the chance of losing it, from 0 to 1, drawn for each receiver
 * @param delay the time that it takes to cross
 * @param jitter the most that is added to the delay, drawn evenly
 * @param rate bits a second on a wire, or {@link #UNLIMITED}; a radio has the rate of its modem
 * @param oneWay whether frames go only from the first endpoint to the others
 */
public record LinkQuality(double loss, Duration delay, Duration jitter, long rate, boolean oneWay) {
    /** The rate of a link on which frames take no time to send. */
    public static final long UNLIMITED = Long.MAX_VALUE;

    /** Carries everything at once, both ways. */
    public static final LinkQuality PERFECT = new LinkQuality(0, Duration.ZERO, Duration.ZERO, UNLIMITED, false);

    public LinkQuality {
        if (!(loss >= 0 && loss <= 1) || delay.isNegative() || jitter.isNegative() || rate <= 0) {
            throw new IllegalArgumentException("loss must be from 0 to 1, times not negative, and the rate positive");
        }
    }

    public LinkQuality withLoss(double share) {
        return new LinkQuality(share, delay, jitter, rate, oneWay);
    }

    public LinkQuality withDelay(Duration fixed, Duration mostAdded) {
        return new LinkQuality(loss, fixed, mostAdded, rate, oneWay);
    }

    public LinkQuality withRate(long bitsPerSecond) {
        return new LinkQuality(loss, delay, jitter, bitsPerSecond, oneWay);
    }

    public LinkQuality withOneWay(boolean onlyFromFirst) {
        return new LinkQuality(loss, delay, jitter, rate, onlyFromFirst);
    }
}
