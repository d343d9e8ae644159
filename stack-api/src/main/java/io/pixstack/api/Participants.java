package io.pixstack.api;

import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.address.NoAddress;

/**
 * The two ends of a session or of a received message.
 *
 * @param local this end; of a received message, the address that it was sent to, which may be a broadcast address
 * @param remote the other end
 * @param number what the messages hold, in the protocol's own terms: a PID, an EtherType, an IP protocol, a local port
 */
public record Participants<A extends Address>(A local, A remote, int number) {
    /** The ends of a link that has neither addresses nor protocol numbers. */
    public static final Participants<NoAddress> NONE = new Participants<>(NoAddress.NONE, NoAddress.NONE, 0);

    /** Returns the ends of a message from this node to everyone on a link. */
    public static <A extends Address> Participants<A> broadcastOn(Protocol<A> link, int number) {
        AddressType<A> type = link.addressType();
        A blank = type.read(Message.allocate(type.length()), 0);
        return new Participants<>(
                link.xControl(type.localAddress()).orElse(blank),
                link.xControl(type.broadcastAddress()).orElse(blank),
                number);
    }
}
