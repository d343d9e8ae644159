package io.pixstack.dsr.internal.maintenance;

/** Counts the rounds that a neighbour has not answered, and says when they amount to a broken link. */
final class Failures {
    /** How many confirmed packets it takes for a failure to be forgotten. */
    private static final int CONFIRMATIONS_TO_RECOVER = 10;

    /**
     * How many failed tries may be blamed on collisions. It is few, because each try holds up the link's whole queue,
     * and the neighbour may not hear this node.
     */
    private static final int MAX_EXCUSED_TRIES = 2;

    private int failedRounds;

    /** The latest run of failed rounds in which the neighbour gave no sign of life. */
    private int silentRounds;

    private int untilRecovered;

    /** Whether the neighbour has transmitted anything since the last confirmation or timeout. */
    private boolean neighborHeard;

    /** Returns how many rounds have failed since a packet was last confirmed. */
    int failedRounds() {
        return failedRounds;
    }

    boolean hasFailedLately() {
        return untilRecovered > 0;
    }

    void setNeighborHeard(boolean heard) {
        neighborHeard = heard;
    }

    /** Counts an unanswered round. It counts as silent unless the neighbour was heard or the channel was full. */
    void addRound(boolean channelWasFull) {
        failedRounds++;
        silentRounds = neighborHeard || channelWasFull ? 0 : silentRounds + 1;
        untilRecovered = CONFIRMATIONS_TO_RECOVER;
    }

    /** Returns whether to blame a failed try on collisions: the neighbour was heard, and few tries have failed. */
    boolean excuseIfHeard() {
        boolean excused = neighborHeard && failedRounds < MAX_EXCUSED_TRIES;
        if (excused) {
            addRound(true);
            neighborHeard = false;
        }
        return excused;
    }

    void confirmed() {
        clearRounds();
        untilRecovered = Math.max(0, untilRecovered - 1);
        neighborHeard = false;
    }

    /** A neighbour that is still heard gets twice as many rounds as one that is silent. */
    boolean isBroken(int maxRetransmissions) {
        return silentRounds > maxRetransmissions || failedRounds > 2 * maxRetransmissions;
    }

    void clearRounds() {
        failedRounds = 0;
        silentRounds = 0;
    }
}
