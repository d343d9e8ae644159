package io.pixstack.ip.routing;

import java.util.HashSet;
import java.util.Set;

/** Recognises replays of one sender's signed messages, whose sequence numbers may repeat but never go down. */
public final class SequenceHistory {
    /** BIRD gives many packets one number, so a replay of the latest number is recognised by its digest. */
    private static final int MAX_DIGESTS = 4096;

    private final Set<Long> digests = new HashSet<>();
    private long sequence;
    private boolean sharesNumbers;

    /**
     * Returns whether {@code number} is the latest, and the sender is known to give one number to several messages.
     * Such a sender may really send the same bytes twice, so a caller may choose to take what {@link #accept} refused.
     */
    public boolean mayRepeat(long number) {
        return sharesNumbers && number == sequence;
    }

    /**
     * Returns whether a message is new, and if so remembers it.
     *
     * @param number its sequence number, unsigned
     * @param digest any 64 bits of its digest, which must have been verified
     */
    public boolean accept(long number, long digest) {
        if (number < sequence || digests.contains(digest)) {
            return false;
        }
        sharesNumbers |= number == sequence && !digests.isEmpty();
        if (number > sequence || digests.size() >= MAX_DIGESTS) {
            digests.clear();
        }
        sequence = number;
        digests.add(digest);
        return true;
    }
}
