package io.pixstack.linkstate.internal;

/** Why a packet, or one LSA in it, is dropped. */
public enum Fault {
    BAD_LENGTH,
    BAD_VERSION,
    BAD_TYPE,
    BAD_CHECKSUM,
    BAD_LSA_CHECKSUM,
    BAD_LSA,
    UNKNOWN_LSA_TYPE,
    NOT_FOR_US,
    OTHER_AREA,
    OTHER_NETWORK,
    BAD_AUTHENTICATION,
    REPLAY,
    OWN_ROUTER_ID,
    NOT_ADJACENT,
    MTU_MISMATCH
}
