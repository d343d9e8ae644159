package io.pixstack.dsr.internal.maintenance;

/** Counts the rounds that a neighbour has not answered, and says when they amount to a broken link. */
final class Failures {
    /** How many confirmed packets it takes for a failure to be forgotten. */
    private static final int CONFIRMATIONS_TO_RECOVER = 10;

    private int failedRounds;

    /** The latest run of failed rounds in which the neighbour gave no sign of life. */
    private int silentRounds;

    private int untilRecovered;
    private boolean neighborHeard;

    /** Returns how many rounds have failed since a packet was last confirmed. */
    int failedRounds() {
        return failedRounds;
    }

    boolean hasFailedLately() {
        return untilRecovered > 0;
    }

    /** Returns whether the neighbour has transmitted anything since the last confirmation or timeout. */
    boolean wasNeighborHeard() {
        return neighborHeard;
    }

    void setNeighborHeard(boolean heard) {
        neighborHeard = heard;
    }

    void addSilentRound() {
        addFailedRound();
        silentRounds++;
    }

    /** Counts a failed round in which the neighbour was on the air. */
    void addBusyRound() {
        addFailedRound();
        silentRounds = 0;
    }

    void confirmed() {
        clearRounds();
        untilRecovered = Math.max(0, untilRecovered - 1);
        neighborHeard = false;
    }

    /** A neighbour that is busy gets twice as many rounds as one that is silent. */
    boolean isBroken(int maxRetransmissions) {
        return silentRounds > maxRetransmissions || failedRounds > 2 * maxRetransmissions;
    }

    void clearRounds() {
        failedRounds = 0;
        silentRounds = 0;
    }

    private void addFailedRound() {
        failedRounds++;
        untilRecovered = CONFIRMATIONS_TO_RECOVER;
    }
}
