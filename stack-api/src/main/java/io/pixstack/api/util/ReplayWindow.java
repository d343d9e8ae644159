package io.pixstack.api.util;

import java.util.BitSet;

/** Accepts each counter once, in any order within the last 1024. Counters may wrap. */
public final class ReplayWindow {
    private static final int SIZE = 1024;

    private final BitSet seen = new BitSet(SIZE);
    private long highest;

    /** Makes a window in which nothing has been seen, and that reaches up to {@code first}. */
    public ReplayWindow(long first) {
        highest = first;
    }

    /** Returns false for a counter that has been recorded, or is too far behind to tell. */
    public boolean isNew(long counter) {
        long behind = highest - counter;
        return behind < 0 || (behind < SIZE && !seen.get(slot(counter)));
    }

    /** Records a counter that {@link #isNew}. Call it only for a message that is authentic. */
    public void record(long counter) {
        for (long step = Math.min(SIZE, counter - highest); step > 0; step--) {
            seen.clear(slot(highest + step));
        }
        highest = counter - highest > 0 ? counter : highest;
        seen.set(slot(counter));
    }

    private static int slot(long counter) {
        return (int) counter & (SIZE - 1);
    }
}
