package io.pixstack.dsr;

import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.plugin.Dissection;
import io.pixstack.api.util.Text;
import io.pixstack.dsr.internal.wire.Fault;
import io.pixstack.dsr.internal.wire.HeaderFormat;
import io.pixstack.dsr.internal.wire.HeaderText;
import io.pixstack.dsr.internal.wire.Packet;
import java.util.OptionalInt;

/** Describes DSR headers for a carrier's {@code Decoder}. */
public final class DSRDecoder {
    private DSRDecoder() {}

    /**
     * Describes the DSR header at the front of a message, and removes it.
     *
     * @return the number of the protocol that follows, if the header is sound and one does
     */
    public static <A extends Address> OptionalInt decode(AddressType<A> addressType, Message message, Dissection out) {
        HeaderFormat<A> format = new HeaderFormat<>(addressType, 1);
        // The source and destination are in the carrier's header, and are not needed here.
        A placeholder = addressType.read(Message.allocate(addressType.length()), 0);
        Packet<A> packet = new Packet<>(new CarrierHeader<>(placeholder, placeholder, 0, 0, 0), message);
        Fault fault = format.read(packet);
        if (fault == Fault.FLOW_STATE) {
            out.describe("DSR flow state, hop count " + (message.getU8(1) & 0x7f) + ", flow " + message.getU16(2));
            int next = message.getU8(0);
            message.pop(4);
            return next == Packet.NO_NEXT_HEADER ? OptionalInt.empty() : OptionalInt.of(next);
        }
        out.describe(HeaderText.describe(packet, format) + (fault == null ? "" : ", refused: " + Text.word(fault)));
        return fault == null && packet.hasPayload() ? OptionalInt.of(packet.nextHeader) : OptionalInt.empty();
    }
}
