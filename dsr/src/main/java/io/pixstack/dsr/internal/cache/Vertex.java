package io.pixstack.dsr.internal.cache;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A node of a {@link LinkGraph}, with the links that leave it.
 *
 * <p>A link is named by its index, from 0 to {@link #degree}, which is valid until a link is removed. All the links
 * share one array, because memory latency limits the speed of a lab with hundreds of caches.
 */
public final class Vertex<A> {
    public static final int NO_LINK = -1;
    public static final int UNREACHED = Integer.MAX_VALUE;

    /** Holds the far end's number, shifted left by one. The lowest bit is {@link #isCostly}. */
    private static final int TARGET = 0;

    private static final int EXPIRES_AT = 1;
    private static final int HEARD_AT = 2;
    private static final int USED_AT = 3;
    private static final int FIELDS = 4;

    public final A address;
    final int hash;

    /** Its place in the graph's list. */
    int number;

    /** How long its links tend to last, as a share of the cache's lifetime. */
    public double stability;

    /** The node before it on the best route here in the last search, or null if there was none. */
    public @Nullable Vertex<A> via;

    public int hops;
    public int cost = UNREACHED;
    public long routeExpiresAt;

    private long[] links = new long[2 * FIELDS];
    private int degree;

    Vertex(A address, int hash, int number, double stability) {
        this.address = address;
        this.hash = hash;
        this.number = number;
        this.stability = stability;
    }

    /** Returns a copy whose {@link #via} is still to be set. */
    Vertex<A> copy() {
        Vertex<A> copy = new Vertex<>(address, hash, number, stability);
        copy.hops = hops;
        copy.cost = cost;
        copy.routeExpiresAt = routeExpiresAt;
        copy.links = links.clone();
        copy.degree = degree;
        return copy;
    }

    int degree() {
        return degree;
    }

    /** Returns the link to another node, or {@link #NO_LINK}. */
    public int linkTo(Vertex<A> other) {
        for (int link = 0; link < degree; link++) {
            if (target(link) == other.number) {
                return link;
            }
        }
        return NO_LINK;
    }

    int addLink(Vertex<A> to, long now) {
        int at = degree * FIELDS;
        if (at == links.length) {
            links = Arrays.copyOf(links, 2 * at);
        }
        links[at + TARGET] = (long) to.number << 1;
        Arrays.fill(links, at + EXPIRES_AT, at + FIELDS, now);
        return degree++;
    }

    /** Removes a link, and moves the last link to its index. */
    void removeLink(int link) {
        System.arraycopy(links, --degree * FIELDS, links, link * FIELDS, FIELDS);
    }

    int target(int link) {
        return (int) (links[link * FIELDS + TARGET] >> 1);
    }

    void renumberTargets(int[] newNumbers) {
        for (int link = 0; link < degree; link++) {
            links[link * FIELDS + TARGET] = (long) newNumbers[target(link)] << 1 | (isCostly(link) ? 1 : 0);
        }
    }

    /** Returns whether a link's failures may have raised its cost. */
    public boolean isCostly(int link) {
        return (links[link * FIELDS + TARGET] & 1) != 0;
    }

    public void markCostly(int link) {
        links[link * FIELDS + TARGET] |= 1;
    }

    public long expiresAt(int link) {
        return links[link * FIELDS + EXPIRES_AT];
    }

    public long heardAt(int link) {
        return links[link * FIELDS + HEARD_AT];
    }

    public long usedAt(int link) {
        return links[link * FIELDS + USED_AT];
    }

    /** Notes that a link works, and makes it last at least until a time. */
    public void heard(int link, long now, long until) {
        links[link * FIELDS + HEARD_AT] = now;
        if (until - expiresAt(link) > 0) {
            links[link * FIELDS + EXPIRES_AT] = until;
        }
    }

    public void used(int link, long now, long until) {
        links[link * FIELDS + USED_AT] = now;
        heard(link, now, until);
    }
}
