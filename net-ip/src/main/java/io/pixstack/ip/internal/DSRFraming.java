package io.pixstack.ip.internal;

import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.dsr.CarrierHeader;

/** Moves fields between an IPv4 header and DSR's view of it. */
public final class DSRFraming {
    public static final int PROTOCOL = 48;
    public static final int IP_IN_IP = 4;

    private static final int NO_NEXT_HEADER = 59;
    private static final int FLAGS = 6;
    private static final int DONT_FRAGMENT_FLAG = 0x40;
    /** In a carrier header's attributes, above the type of service. */
    private static final int DONT_FRAGMENT = 0x100;

    private DSRFraming() {}

    public static CarrierHeader<IPv4Address> read(Message packet) {
        return new CarrierHeader<>(
                new IPv4Address(IPHeader.source(packet)),
                new IPv4Address(IPHeader.destination(packet)),
                IPHeader.ttl(packet),
                IPHeader.identification(packet),
                IPHeader.typeOfService(packet) | (IPHeader.dontFragment(packet) ? DONT_FRAGMENT : 0));
    }

    /** Returns whether {@link #read} and the protocol number capture everything in a packet's header. */
    public static boolean canDescribe(Message packet) {
        int protocol = IPHeader.protocol(packet);
        return IPHeader.length(packet) == IPHeader.MIN_LENGTH
                && !IPHeader.isFragment(packet)
                && protocol != IP_IN_IP
                && protocol != NO_NEXT_HEADER;
    }

    public static Message push(CarrierHeader<IPv4Address> header, int protocol, Message payload) {
        Message packet = IPHeader.push(
                payload,
                header.attributes() & 0xff,
                header.packetNumber(),
                header.hopLimit(),
                protocol,
                header.source().bits(),
                header.destination().bits());
        return (header.attributes() & DONT_FRAGMENT) == 0
                ? packet
                : IPHeader.seal(packet.setU8(FLAGS, DONT_FRAGMENT_FLAG), IPHeader.MIN_LENGTH, 0, false);
    }

    /** Returns the IP packet that a DSR payload stands for. */
    public static Message unwrap(CarrierHeader<IPv4Address> header, int protocol, Message payload) {
        return protocol == IP_IN_IP ? payload : push(header, protocol, payload);
    }
}
