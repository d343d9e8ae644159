package io.pixstack.rip.internal;

/** What can be wrong with a message, or with one entry. Each is a drop reason. */
public enum Fault {
    TRUNCATED,
    /** The count or the size of the entries disagrees with the message's length. */
    BAD_LENGTH,
    BAD_COMMAND,
    BAD_VERSION,
    BAD_AUTHENTICATION,
    BAD_FAMILY,
    BAD_PREFIX,
    BAD_METRIC
}
