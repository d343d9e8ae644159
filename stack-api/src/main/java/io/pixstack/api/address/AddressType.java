package io.pixstack.api.address;

import io.pixstack.api.Control;
import io.pixstack.api.Message;
import io.pixstack.api.Operation;
import io.pixstack.api.Protocol;
import io.pixstack.api.config.BadInputException;
import java.util.Map;
import java.util.Optional;

/**
 * What a generic layer needs to know about one kind of address. There is one instance for each kind.
 *
 * @param <A> the class of the addresses
 */
public abstract class AddressType<A extends Address> {
    private final String name;
    private final int length;
    private final Control<A> localAddress = Control.named("local-address");
    private final Control<A> broadcastAddress = Control.named("broadcast-address");
    private final Operation<IPv4Address, A> groupAddress = Operation.named("group-address");
    private final Control<Map<IPv4Address, A>> ipv4Neighbors = Control.named("ipv4-neighbors");

    /** Declares a kind of address that takes {@code length} bytes on the wire. */
    protected AddressType(String name, int length) {
        this.name = name;
        this.length = length;
    }

    /** Reads an address. Any {@link #length()} bytes give one; {@link Address#isUnicast()} says whether it is usable. */
    public abstract A read(Message message, int offset);

    public abstract void write(A address, Message message, int offset);

    /**
     * Reads the form that people type.
     *
     * @throws BadInputException with the cure, if the text is no such address
     */
    public abstract A parse(String text);

    public final int length() {
        return length;
    }

    /** Returns the query for a link's own address. */
    public final Control<A> localAddress() {
        return localAddress;
    }

    /** Returns the query for the address that reaches everyone on a link. */
    public final Control<A> broadcastAddress() {
        return broadcastAddress;
    }

    /** Returns the query for the address that reaches a multicast group. A link without such addresses does not answer. */
    public final Operation<IPv4Address, A> groupAddress() {
        return groupAddress;
    }

    /**
     * Returns the query for a link's fixed table of neighbours. On a link that answers, IP reaches those and no others,
     * and does not use ARP.
     */
    public final Control<Map<IPv4Address, A>> ipv4Neighbors() {
        return ipv4Neighbors;
    }

    /** Returns a protocol with its precise type, if it has addresses of this kind. */
    @SuppressWarnings("unchecked") // a Protocol<B> returns an AddressType<B>, and this one is an AddressType<A>
    public final Optional<Protocol<A>> narrow(Protocol<?> protocol) {
        return equals(protocol.addressType()) ? Optional.of((Protocol<A>) protocol) : Optional.empty();
    }

    @Override
    public final String toString() {
        return name;
    }
}
