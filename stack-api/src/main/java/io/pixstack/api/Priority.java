package io.pixstack.api;

/** What a message is for, most urgent first. Queues send in this order. A received message starts as data. */
public enum Priority {
    /** Keeps one hop working: acknowledgements and address resolution. */
    LINK,
    /** A routing protocol's message. The lab counts these as routing transmissions. */
    ROUTING,
    DATA
}
