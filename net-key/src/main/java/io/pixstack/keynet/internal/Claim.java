package io.pixstack.keynet.internal;

import io.pixstack.keynet.KeyAddress;
import java.util.Comparator;

/**
 * What a node says of its own route to an address. A claim is not signed.
 *
 * @param number the sequence number of the origin's advertisement; numbers wrap
 * @param mtu the least MTU on the way
 * @param clearOnly whether a link on the way forbids encryption
 */
public record Claim(KeyAddress address, int number, int distance, int mtu, boolean clearOnly) {
    public static final int UNREACHABLE = 0xffff;
    public static final int LARGEST_MTU = 0x7fff;

    /** Prefers the shorter route, and of equal ones the route that can carry encrypted data. */
    public static final Comparator<Claim> PREFERENCE =
            Comparator.comparingInt(Claim::distance).thenComparing(Claim::clearOnly);

    public static Claim retraction(KeyAddress address) {
        return new Claim(address, 0, UNREACHABLE, 0, false);
    }

    public boolean isReachable() {
        return distance != UNREACHABLE;
    }

    public boolean isBetterThan(Claim other) {
        return number - other.number > 0 || (number == other.number && distance < other.distance);
    }

    /** Returns the claim of a node that is one link further away. */
    public Claim across(int linkDistance, int linkMTU, boolean linkClearOnly) {
        return new Claim(
                address,
                number,
                Math.min(UNREACHABLE, distance + linkDistance),
                Math.min(mtu, linkMTU),
                clearOnly || linkClearOnly);
    }

    /** Returns this claim's term in the digest that a hello carries. */
    public int fingerprint() {
        long mixed = (address.low() ^ ((long) number << 32 | (long) distance << 16 | limit())) * 0x9e3779b97f4a7c15L;
        return (int) (((mixed ^ (mixed >>> 32)) * 0x9e3779b97f4a7c15L) >>> 32);
    }

    int limit() {
        return mtu | (clearOnly ? LARGEST_MTU + 1 : 0);
    }
}
