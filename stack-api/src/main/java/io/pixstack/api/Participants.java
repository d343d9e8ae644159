package io.pixstack.api;

import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.address.NoAddress;
import java.util.Locale;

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

    /**
     * Returns a protocol number that fits a header's field. One that was cut to fit would reach another protocol.
     *
     * @param carrier the name of the header, for the message
     * @throws IllegalArgumentException if it needs more bits
     */
    public static int requireNumberFits(int number, int bits, String carrier) {
        if (number >>> bits != 0) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "%s has %d bits for a protocol number, too few for 0x%X; ask the link for one with Controls.PROTOCOL_NUMBER",
                    carrier,
                    bits,
                    number));
        }
        return number;
    }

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
