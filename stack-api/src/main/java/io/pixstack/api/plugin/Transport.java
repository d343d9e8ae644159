package io.pixstack.api.plugin;

import io.pixstack.api.Control;
import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** A way for the lab to send test traffic through a node, whatever its network layer. */
public interface Transport {
    /** The query by which a node-wide component offers one. */
    Control<Transport> QUERY = Control.named("transport");

    /** Returns the name that a flow's {@code over} key gives, such as {@code udp}. */
    String name();

    /** Returns the address by which other nodes should reach this one. */
    Address address();

    /** Returns the largest payload that {@link #send} takes. */
    int maxPayload();

    /** Sends one datagram to another node's {@link #address()}. The message keeps its trace. */
    void send(Address to, Message payload);

    /** Starts accepting the datagrams that other nodes {@link #send}. */
    void listen(Consumer<Message> receiver);

    /** Finds out whether another node answers, with timeouts and retries that suit the link. */
    CompletableFuture<Boolean> probe(Address to);
}
