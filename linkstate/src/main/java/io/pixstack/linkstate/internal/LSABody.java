package io.pixstack.linkstate.internal;

import java.util.List;

/** The contents of an LSA (sections A.4.2 to A.4.5). Metrics for other types of service are skipped. */
public sealed interface LSABody {
    /** A router's links. */
    record Router(int flags, List<Link> links) implements LSABody {
        public static final int BORDER = 1;
        public static final int BOUNDARY = 2;
    }

    /** One link of a router. Its data is the router's address there, or a stub network's mask. */
    record Link(int type, int id, int data, int cost) {
        public static final int ROUTER = 1;
        public static final int TRANSIT = 2;
        public static final int STUB = 3;
        public static final int VIRTUAL = 4;
    }

    /** The routers on a network. */
    record Network(int mask, List<Integer> routers) implements LSABody {}

    /** A network or a boundary router in another area. */
    record Summary(int mask, int cost) implements LSABody {}

    /** A route from outside OSPF, reached through its advertiser unless {@code forwardTo} names another address. */
    record External(int mask, boolean type2, int cost, int forwardTo, int tag) implements LSABody {}
}
