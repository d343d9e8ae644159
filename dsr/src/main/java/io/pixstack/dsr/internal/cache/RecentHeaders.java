package io.pixstack.dsr.internal.cache;

import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.dsr.CarrierHeader;
import io.pixstack.dsr.internal.wire.HeaderFormat;

/**
 * Recognises a packet with the same source, destination and DSR header as a recent one. Its route need not be checked or
 * learned again, and on a busy channel that is true of nearly every packet.
 */
public final class RecentHeaders {
    /** What is known of a packet. */
    public enum Kind {
        NEW,
        FOR_ANOTHER,
        FOR_US
    }

    private static final int SET_BITS = 5;

    /** A set has four slots of two longs, so that two routes in use do not keep displacing each other. */
    private static final int SET_LENGTH = 2 * 4;

    /** For each slot a fingerprint, whose lowest bit says that the packet is for us, and the time at which it expires. */
    private final long[] slots = new long[SET_LENGTH << SET_BITS];

    /** Returns the fingerprint of a message that starts with a DSR header. */
    public static <A extends Address> long fingerprint(CarrierHeader<A> ends, A home, Message message) {
        long hash =
                Hash.mix(ends.destination().equals(home) ? 1 : 2, ends.source().hashCode());
        hash = Hash.mix(hash, ends.destination().hashCode());
        return Hash.mix(hash, message, Math.min(message.length(), HeaderFormat.claimedLength(message))) & ~1;
    }

    public Kind find(long fingerprint, long now) {
        int set = set(fingerprint);
        for (int slot = set; slot < set + SET_LENGTH; slot += 2) {
            if ((slots[slot] & ~1) == fingerprint && slots[slot + 1] - now > 0) {
                return (slots[slot] & 1) == 0 ? Kind.FOR_ANOTHER : Kind.FOR_US;
            }
        }
        return Kind.NEW;
    }

    public void add(long fingerprint, boolean forUs, long until) {
        int set = set(fingerprint);
        System.arraycopy(slots, set, slots, set + 2, SET_LENGTH - 2);
        slots[set] = fingerprint | (forUs ? 1 : 0);
        slots[set + 1] = until;
    }

    private static int set(long fingerprint) {
        return SET_LENGTH * (int) ((fingerprint * 0x9e3779b97f4a7c15L) >>> (Long.SIZE - SET_BITS));
    }
}
