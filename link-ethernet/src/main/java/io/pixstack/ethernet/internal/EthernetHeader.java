package io.pixstack.ethernet.internal;

import io.pixstack.api.Message;
import io.pixstack.api.Participants;

/** The Ethernet II header. Check that a frame has {@link #LENGTH} bytes, and no accessor can fail. */
public final class EthernetHeader {
    public static final int LENGTH = 14;
    public static final int MIN_PAYLOAD = 46;
    public static final int USUAL_MTU = 1500;

    static final int IPV4 = 0x0800;
    static final int ARP = 0x0806;
    static final int TYPE = 12;

    private static final int DESTINATION = 0;
    private static final int SOURCE = 6;

    /** Smaller numbers in the type's place are the lengths of IEEE 802.3. */
    private static final int FIRST_ETHER_TYPE = 0x0600;

    private EthernetHeader() {}

    public static boolean isEtherType(int number) {
        return number >= FIRST_ETHER_TYPE && number <= 0xffff;
    }

    public static long destination(Message frame) {
        return address(frame, DESTINATION);
    }

    public static long source(Message frame) {
        return address(frame, SOURCE);
    }

    public static int type(Message frame) {
        return frame.getU16(TYPE);
    }

    /** Makes a packet into a frame, padded with zeros to the least length. */
    public static void push(Message packet, long destination, long source, int type) {
        if (packet.length() < MIN_PAYLOAD) {
            packet.append(MIN_PAYLOAD - packet.length());
        }
        packet.push(LENGTH).setU16(TYPE, Participants.requireNumberFits(type, Short.SIZE, "Ethernet"));
        setAddress(packet, DESTINATION, destination);
        setAddress(packet, SOURCE, source);
    }

    public static long address(Message message, int offset) {
        return ((long) message.getU16(offset) << 32) | Integer.toUnsignedLong(message.getInt(offset + 2));
    }

    public static void setAddress(Message message, int offset, long bits) {
        message.setU16(offset, (int) (bits >>> 32)).setInt(offset + 2, (int) bits);
    }
}
