package io.pixstack.api;

import java.time.Duration;

/**
 * How busy a shared channel has lately been, as one station sees it. A station cannot count what it cannot decode, so
 * frames that collide are missing, and a jammed channel may look half full.
 */
public final class ChannelLoad {
    /** What to assume of a link that does not answer {@link Controls#LOAD}. */
    public static final ChannelLoad IDLE = new ChannelLoad(0, 0, 0);

    private static final double MOST_STRETCH = 8;
    private static final double JAMMED = 1 / 3.0;

    private final double heard;
    private final double sent;
    private final int neighbors;

    /** Takes the values of {@link #heard()}, {@link #sent()} and {@link #neighbors()}. */
    public ChannelLoad(double heard, double sent, int neighbors) {
        if (!(heard >= 0 && heard <= 1 && sent >= 0 && sent <= 1) || neighbors < 0) {
            throw new IllegalArgumentException("the shares must be from 0 to 1, and the neighbours 0 or more");
        }
        this.heard = heard;
        this.sent = sent;
        this.neighbors = neighbors;
    }

    /** Returns the load of a link, or {@link #IDLE} if it does not say. */
    public static ChannelLoad of(Controllable link) {
        return link.xControl(Controls.LOAD).orElse(IDLE);
    }

    /** Returns the share of recent time in which other stations were heard, from 0 to 1. */
    public double heard() {
        return heard;
    }

    /** Returns the share of recent time in which this station sent, from 0 to 1. */
    public double sent() {
        return sent;
    }

    /** Returns the share of recent time in which the channel was in use, from 0 to 1. */
    public double busy() {
        return Math.min(1, heard + sent);
    }

    /** Returns whether the channel is so full that a neighbour's silence proves nothing. */
    public boolean isJammed() {
        return busy() >= JAMMED;
    }

    /** Returns how many other stations were heard directly in the last hour, or 0 if the link cannot tell them apart. */
    public int neighbors() {
        return neighbors;
    }

    /** Returns the load as seen above a layer that knows who sends. */
    public ChannelLoad withNeighbors(int count) {
        return new ChannelLoad(heard, sent, count);
    }

    /** Lengthens a wait that suits an idle channel, by dividing it by the idle share of the time, at most eightfold. */
    public Duration stretch(Duration wait) {
        double factor = 1 / Math.max(1 - busy(), 1 / MOST_STRETCH);
        return Duration.ofNanos((long) (wait.toNanos() * factor));
    }

    @Override
    public String toString() {
        return Math.round(100 * busy()) + "%";
    }
}
