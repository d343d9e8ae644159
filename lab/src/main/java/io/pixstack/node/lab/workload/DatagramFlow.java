package io.pixstack.node.lab.workload;

import io.pixstack.api.Message;
import io.pixstack.api.config.BadInputException;
import java.util.function.Consumer;

/** One flow of datagrams, as its workload sees it. */
public interface DatagramFlow extends FlowContext {
    /**
     * Sends one datagram. Before the start, from the stop on, and while the source is stopped, nothing is sent or counted.
     *
     * @throws BadInputException if it is too long for the flow's transport
     */
    void send(byte[] payload);

    /** Sets who is shown the first copy of each datagram that arrives. The message is borrowed. */
    void onArrival(Consumer<Message> listener);
}
