package io.pixstack.node.lab.workload;

import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.BadInputException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** One flow of a running lab, as its {@link Workload} sees it. The lab counts what is sent here, and follows it to its end. Only the lab implements it. */
public interface FlowContext {
    /** Returns the virtual time since the lab's start. */
    Duration now();

    /** Returns when the flow is to start, since the lab's start. */
    Duration start();

    /** Returns the time before which it is to send its last datagram. */
    Duration stop();

    /** Runs a task after a delay, whether or not the flow's nodes are running then. */
    void schedule(Duration delay, Runnable task);

    /** Returns this flow's own randomness, which the lab's seed decides. */
    RandomGenerator random();

    /** Returns the sending node's stack, unless that node is stopped. */
    Optional<NetworkStack> source();

    /** Returns the receiving node's stack, unless that node is stopped. */
    Optional<NetworkStack> destination();

    /**
     * Sends one datagram. Before the start, from the stop on, and while the source is stopped, nothing is sent or counted.
     *
     * @throws BadInputException if it is too long for the flow's transport
     */
    void send(byte[] payload);

    /** Sets who is shown the first copy of each datagram that arrives. The message is borrowed. */
    void onArrival(Consumer<Message> listener);
}
