package io.pixstack.udp.internal;

import io.pixstack.api.Message;
import io.pixstack.api.Participants;

/**
 * What stands before a packet in a datagram: nothing for IPv4, whose own first nibble is 4, and otherwise four bytes.
 *
 * <pre>
 *  0       4       8              15 16                            31
 * +-------+-------+---------------+-+-------------------------------+
 * |   1   |       reserved        |B|           EtherType           |
 * +-------+-------+---------------+-+-------------------------------+
 * </pre>
 *
 * <p>B marks a broadcast. Reserved bits are sent as zero and ignored.
 */
public final class LinkHeader {
    public static final int LENGTH = 4;
    public static final int IPV4 = 0x0800;
    public static final int ARP = 0x0806;

    static final int MARK = 1;
    private static final int BROADCAST = 1;
    private static final int ETHER_TYPE_OFFSET = 2;

    private LinkHeader() {}

    public static boolean isBareIPv4(Message datagram) {
        return datagram.length() > 0 && datagram.getU8(0) >> 4 == 4;
    }

    public static boolean isPresent(Message datagram) {
        return datagram.length() >= LENGTH && datagram.getU8(0) >> 4 == MARK;
    }

    public static boolean isBroadcast(Message datagram) {
        return (datagram.getU16(0) & BROADCAST) != 0;
    }

    public static int etherType(Message datagram) {
        return datagram.getU16(ETHER_TYPE_OFFSET);
    }

    public static void push(Message packet, int etherType, boolean broadcast) {
        packet.push(LENGTH)
                .setU16(0, (MARK << 12) | (broadcast ? BROADCAST : 0))
                .setU16(ETHER_TYPE_OFFSET, Participants.requireNumberFits(etherType, Short.SIZE, "a UDP link"));
    }
}
