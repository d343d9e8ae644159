package io.pixstack.keynet;

/** Why a packet, or one item in it, is dropped. */
enum Fault {
    MALFORMED,
    BAD_SIGNATURE,
    BAD_HANDSHAKE,
    BAD_CIPHERTEXT,
    REPLAY,
    STALE_ADVERT,
    OWN_SOURCE,
    TABLE_FULL,
    TOO_MANY_NEIGHBORS,
    RATE_LIMIT,
    OTHER_HOP,
    NO_ROUTE,
    HOP_LIMIT,
    TOO_LONG,
    CANNOT_ENCRYPT,
    UNKNOWN_SENDER,
    UNKNOWN_SESSION,
    NO_HANDSHAKE,
    QUEUE_FULL
}
