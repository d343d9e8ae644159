package org.example.mesh;

import io.pixstack.api.Message;
import io.pixstack.dsr.CarrierHeader;
import java.util.List;

/** What stands before DSR's header: a hop limit of one byte, then the source, the destination and a packet number. */
final class MeshHeader {
    static final int LENGTH = 7;

    /** The EtherTypes of IPv4 and ARP. DSR has only 8 bits for a protocol, so each is numbered by its place here. */
    static final List<Integer> PROTOCOLS = List.of(0x0800, 0x0806);

    private MeshHeader() {}

    static Message push(CarrierHeader<NodeNumber> header, Message message) {
        message.push(LENGTH).setU8(0, header.hopLimit()).setU16(5, header.packetNumber());
        NodeNumber.TYPE.write(header.source(), message, 1);
        NodeNumber.TYPE.write(header.destination(), message, 3);
        return message;
    }

    /** Removes the header from a frame that is long enough to have one. */
    static CarrierHeader<NodeNumber> pop(Message frame) {
        CarrierHeader<NodeNumber> header = new CarrierHeader<>(
                NodeNumber.TYPE.read(frame, 1), NodeNumber.TYPE.read(frame, 3), frame.getU8(0), frame.getU16(5), 0);
        frame.pop(LENGTH);
        return header;
    }
}
