package io.pixstack.node.lab.spec;

/** A figure of a lab's results on which an expectation can set a limit. Times are in seconds. */
public enum Measure {
    /** The share of packets delivered, at least. */
    DELIVERY_RATIO,
    /** Packets delivered, at least. */
    DELIVERED,
    /** Extra copies delivered, at most. */
    DUPLICATES,
    /** The mean latency, at most. */
    LATENCY_MEAN,
    /** The 95th percentile of latency, at most. */
    LATENCY_P95,
    /** The mean number of hops, at most. */
    MEAN_HOPS,
    /** Routing transmissions, at most. */
    ROUTING_TRANSMISSIONS,
    /** The bytes a second that the streams deliver together, at least. */
    GOODPUT,
    /** The time in which every stream that has an end completes, at most. */
    COMPLETION
}
