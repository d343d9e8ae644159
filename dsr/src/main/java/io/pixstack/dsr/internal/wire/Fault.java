package io.pixstack.dsr.internal.wire;

/** What can be wrong with a received packet. Each is a drop reason. */
public enum Fault {
    TRUNCATED,
    FLOW_STATE,
    BAD_OPTION_LENGTH,
    /** An option is repeated that may appear only once, or a Route Request comes with a source route. */
    CONFLICTING_OPTIONS,
    BAD_SEGMENTS_LEFT,
    BAD_ADDRESS,
    ROUTE_LOOP
}
