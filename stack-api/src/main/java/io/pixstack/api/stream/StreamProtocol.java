package io.pixstack.api.stream;

import io.pixstack.api.Control;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.Address;
import io.pixstack.api.config.BadInputException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A protocol that makes {@link ByteStream}s.
 *
 * @param <A> its endpoints: an address and a port for TCP, or a callsign for AX.25
 */
public interface StreamProtocol<A extends Address> {
    /** The query by which a node-wide component or an interface's top layer offers one. */
    Control<StreamProtocol<?>> QUERY = Control.named("stream-protocol");

    /** Returns those that a stack offers: the node-wide ones, and then those of its interfaces. */
    static List<StreamProtocol<?>> all(NetworkStack stack) {
        return Stream.concat(
                        stack.components().stream(), stack.interfaces().stream().map(each -> each.layers()
                                .get(each.layers().size() - 1)))
                .<StreamProtocol<?>>flatMap(part -> part.xControl(QUERY).stream())
                .toList();
    }

    /** Returns the first that a stack offers under a name. */
    static Optional<StreamProtocol<?>> find(NetworkStack stack, String name) {
        return all(stack).stream().filter(each -> each.name().equals(name)).findFirst();
    }

    /** Returns the name that a flow's {@code over} key gives, such as {@code tcp}. */
    String name();

    /** Returns the address by which other nodes should reach this one. */
    Address address();

    /**
     * Returns the endpoint of a port at a node. A protocol that has no ports ignores the port.
     *
     * @param node of the same kind as {@link #address()}
     */
    A endpoint(Address node, int port);

    /** Returns the endpoint of a port at every address of this node. Port 0 stands for any that is free. */
    A localEndpoint(int port);

    /**
     * Reads an endpoint as people type it, such as {@code 10.44.0.3:22}.
     *
     * @throws BadInputException with the cure
     */
    A parse(String endpoint);

    /** Starts to connect. Every failure goes to the handler, in a later event, unless the protocol is closed and throws. */
    default ByteStream connect(A remote, StreamHandler handler) {
        return connect(localEndpoint(0), remote, handler);
    }

    /** Starts to connect from a chosen endpoint of this node. */
    ByteStream connect(A local, A remote, StreamHandler handler);

    /**
     * Accepts connections to an endpoint of this node.
     *
     * @param acceptor gives each new stream its handler, before any data is taken; it may reset the stream instead
     * @throws BadInputException if the endpoint is in use, or is not this node's
     */
    StreamListener listen(A local, Function<ByteStream, StreamHandler> acceptor);
}
