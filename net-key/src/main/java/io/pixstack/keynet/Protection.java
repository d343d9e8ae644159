package io.pixstack.keynet;

/** How a message is protected from end to end. Either way its receiver knows who sent it, and gets it at most once. */
public enum Protection {
    ENCRYPTED,
    /** Anyone on the way can read it, as amateur radio requires. */
    SIGNED
}
