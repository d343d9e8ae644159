package io.pixstack.arq.internal;

/**
 * The gaps that a busy station leaves for others. At the start of a pause the station begins nothing new. Bulk
 * transfers wait longer, until the channel has been idle for a whole contention window, so that each waiting station
 * gets a try.
 */
final class Pauses {
    private static final int MAX_UNANSWERED = 3;

    private final Timing timing;
    private final ChannelState<?> channel;
    private final Alarm alarm;
    private long silentUntil;
    private int unansweredInvitations;

    /** The idle clock's reading at which transfers resume. */
    private long idleNeeded;

    /** When transfers resume however busy the channel has been, so that others cannot starve them. */
    private long latestEnd;

    Pauses(Timing timing, ChannelState<?> channel, Alarm alarm, long now) {
        this.timing = timing;
        this.channel = channel;
        this.alarm = alarm;
        silentUntil = now;
        latestEnd = now;
    }

    /**
     * Returns whether the channel has been busy long enough to need a pause. While several stations take turns, few
     * others are waiting, so pauses are rarer. They are also rarer among light exchanges, which soon end by themselves.
     */
    boolean isDue(int takingTurns, boolean light) {
        return channel.runLength() > (takingTurns > 2 || light ? 8 : 2) * timing.pause();
    }

    /**
     * Returns whether another station seems to have interrupted an invited burst: its first frame was lost, either
     * repeatedly or on a link that was losing no frames.
     */
    boolean wasInterrupted(ARQNeighbor<?> asker) {
        ReceiveWindow window = asker.incoming;
        if (window == null || asker.expectedFirst == null) {
            return false;
        }
        boolean lost = asker.expectedFirst == window.next() && window.isMissingAny();
        // One gap at the start suggests an interruption, since noise takes frames from all over a burst. An invitation
        // that followed a pause does not reset the count, since the waiting stations had just had their try.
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

    /** Records an unanswered invitation. Others keep quiet for it all the same, so a pause follows several. */
    void invitationUnanswered(long now) {
        if (++unansweredInvitations == MAX_UNANSWERED) {
            unansweredInvitations = 0;
            start(now + timing.burst(2 * timing.openingFrames()));
        }
    }

    void answered() {
        unansweredInvitations = 0;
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
