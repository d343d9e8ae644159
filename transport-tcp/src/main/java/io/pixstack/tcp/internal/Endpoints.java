package io.pixstack.tcp.internal;

import io.pixstack.tcp.TCPAddress;
import java.util.Comparator;

/** What names a connection. */
record Endpoints(TCPAddress local, TCPAddress remote) implements Comparable<Endpoints> {
    private static final Comparator<Endpoints> ORDER = Comparator.comparingLong((Endpoints each) -> bits(each.local()))
            .thenComparingLong(each -> bits(each.remote()));

    /** With an order, a hash table stays quick when a peer chooses endpoints that collide. */
    @Override
    public int compareTo(Endpoints other) {
        return ORDER.compare(this, other);
    }

    static long bits(TCPAddress address) {
        return Integer.toUnsignedLong(address.host().bits()) << Short.SIZE | address.port();
    }
}
