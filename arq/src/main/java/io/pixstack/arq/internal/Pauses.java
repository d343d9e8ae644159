package io.pixstack.arq.internal;

/**
 * The gaps that a busy station leaves for others. For a moment it starts nothing. Transfers that are under way wait longer,
 * until the channel has been idle for as long as the contention window, so that each station that waits gets a try.
 */
final class Pauses {
    private static final int MOST_IN_VAIN = 3;

    private final Timing timing;
    private final Channel<?> channel;
    private final Alarm alarm;
    private long silentUntil;
    private int invitationsInVain;

    /** The idle clock's reading at which transfers go on. */
    private long idleNeeded;

    /** When they go on however busy the channel has been, so that others cannot starve them. */
    private long latestEnd;

    Pauses(Timing timing, Channel<?> channel, Alarm alarm, long now) {
        this.timing = timing;
        this.channel = channel;
        this.alarm = alarm;
        silentUntil = now;
        latestEnd = now;
    }

    /** Returns whether a run is long enough for a pause. While several take turns, few are left to need one. */
    boolean isDue(int takingTurns) {
        return channel.runLength() > (takingTurns > 2 ? 8 : 2) * timing.pause();
    }

    /** Returns whether the first frame of an invited burst was lost, again or on a link that has not been losing frames. */
    boolean wasInterrupted(Neighbor<?> asker) {
        ReceiveWindow window = asker.incoming;
        if (window == null || asker.expectedFirst == null) {
            return false;
        }
        boolean lost = asker.expectedFirst == window.next() && window.isMissingAny();
        // Noise takes frames from all over a burst. After a pause, those who waited have just had their try.
        if (lost && window.hasOneGap()) {
            channel.interrupted(++asker.interruptions);
        } else if (asker.invitedAtOnce) {
            asker.interruptions = 0;
        }
        return lost && (asker.interruptions > 1 || !asker.wasRepairing);
    }

    void start(long now) {
        keepSilent(now + timing.transit(0) + timing.pause());
        if (channel.contention.isWide() && timeLeft(now) <= 0) {
            idleNeeded = channel.idle.read(now) + Math.min(channel.contention.width(0), timing.longestBurst());
            latestEnd = now + timing.longestPause();
        }
        channel.endRun();
    }

    void keepSilent(long until) {
        silentUntil = until - silentUntil > 0 ? until : silentUntil;
    }

    /** Learns that an invitation went unanswered. Others keep quiet for it all the same, so several need a pause after it. */
    void invitedInVain(long now) {
        if (++invitationsInVain == MOST_IN_VAIN) {
            invitationsInVain = 0;
            start(now + timing.burst(2 * timing.openingFrames()));
        }
    }

    void answered() {
        invitationsInVain = 0;
    }

    boolean mayStart() {
        return alarm.hasCome(silentUntil);
    }

    boolean mayTransfer(long now) {
        long left = timeLeft(now);
        return mayStart() && (left <= 0 || alarm.hasCome(now + left));
    }

    private long timeLeft(long now) {
        return Math.min(latestEnd - now, channel.idle.until(idleNeeded, now));
    }
}
