package io.pixstack.node.lab.workload;

import io.pixstack.api.NetworkStack;
import java.time.Duration;
import java.util.Optional;
import java.util.random.RandomGenerator;

/** One flow of a running lab, as its {@link Workload} sees it. The lab counts what is sent here, and follows it to its end. Only the lab implements it. */
public interface FlowContext {
    /** Returns the virtual time since the lab's start. */
    Duration now();

    /** Returns when the flow is to start, since the lab's start. */
    Duration start();

    /** Returns the time before which it is to send the last of its traffic. */
    Duration stop();

    /** Runs a task after a delay, whether or not the flow's nodes are running then. */
    void schedule(Duration delay, Runnable task);

    /** Returns this flow's own randomness, which the lab's seed decides. */
    RandomGenerator random();

    /** Returns the sending node's stack, unless that node is stopped. */
    Optional<NetworkStack> source();

    /** Returns the receiving node's stack, unless that node is stopped. */
    Optional<NetworkStack> destination();
}
