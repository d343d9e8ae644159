package io.pixstack.dsr.internal.wire;

/** What can be wrong with a received packet. Each is a drop reason. */
public enum Fault {
    TRUNCATED,
    FLOW_STATE,
    BAD_OPTION_LENGTH,
    /** An option twice that may appear once, or a Route Request together with a source route. */
    CONFLICTING_OPTIONS,
    BAD_SEGMENTS_LEFT,
    BAD_ADDRESS,
    ROUTE_LOOP
}
