package io.pixstack.ip.routing;

import java.util.HashSet;
import java.util.Set;

/** Recognises one sender's replayed messages, given sequence numbers that never go down. */
public final class SequenceHistory {
    /** BIRD gives many packets one number, so within a number a replay is known by its digest. */
    private static final int MOST_DIGESTS = 4096;

    private final Set<Long> digests = new HashSet<>();
    private long sequence;
    private boolean sharesNumbers;

    /** Returns whether a message has the latest number, from a sender that gives one number to different messages. */
    public boolean mayRepeat(long number) {
        return sharesNumbers && number == sequence;
    }

    /** Returns whether a message is new, and if so remembers it. */
    public boolean accept(long number, long digest) {
        if (number < sequence || digests.contains(digest)) {
            return false;
        }
        sharesNumbers |= number == sequence && !digests.isEmpty();
        if (number > sequence || digests.size() >= MOST_DIGESTS) {
            digests.clear();
        }
        sequence = number;
        digests.add(digest);
        return true;
    }
}
