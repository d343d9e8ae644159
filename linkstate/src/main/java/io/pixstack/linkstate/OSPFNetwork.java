package io.pixstack.linkstate;

/** What OSPF takes a link to be. The routers on a link must agree on whether it is {@link #BROADCAST}. */
public enum OSPFNetwork {
    /** Everyone hears everyone, and a designated router speaks for the link. */
    BROADCAST,
    POINT_TO_POINT,
    /** Several routers that may not all hear each other, as on a radio channel. */
    POINT_TO_MULTIPOINT
}
