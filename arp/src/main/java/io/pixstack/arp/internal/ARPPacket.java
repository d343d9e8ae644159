package io.pixstack.arp.internal;

import io.pixstack.api.Message;

/** The layout of an ARP packet (RFC 826). After {@link #isComplete}, no accessor can fail. */
public final class ARPPacket {
    public static final int ETHER_TYPE = 0x0806;
    public static final int REQUEST = 1;
    public static final int REPLY = 2;

    private static final int HARDWARE_TYPE = 0;
    private static final int PROTOCOL_TYPE = 2;
    private static final int HARDWARE_LENGTH = 4;
    private static final int PROTOCOL_LENGTH = 5;
    private static final int OPERATION = 6;
    private static final int ADDRESSES = 8;

    private ARPPacket() {}

    public static int length(int hardwareLength, int protocolLength) {
        return ADDRESSES + 2 * (hardwareLength + protocolLength);
    }

    /** Returns a packet whose four addresses are zero. */
    public static Message allocate(
            int hardwareType, int protocolType, int hardwareLength, int protocolLength, int operation) {
        return Message.allocate(length(hardwareLength, protocolLength))
                .setU16(HARDWARE_TYPE, hardwareType)
                .setU16(PROTOCOL_TYPE, protocolType)
                .setU8(HARDWARE_LENGTH, hardwareLength)
                .setU8(PROTOCOL_LENGTH, protocolLength)
                .setU16(OPERATION, operation);
    }

    /** Returns whether the packet holds all four addresses. A link's padding may follow them. */
    public static boolean isComplete(Message packet) {
        return packet.length() >= ADDRESSES
                && packet.length() >= length(hardwareLength(packet), protocolLength(packet));
    }

    public static int hardwareType(Message packet) {
        return packet.getU16(HARDWARE_TYPE);
    }

    public static int protocolType(Message packet) {
        return packet.getU16(PROTOCOL_TYPE);
    }

    public static Message setProtocolType(Message packet, int type) {
        return packet.setU16(PROTOCOL_TYPE, type);
    }

    public static int hardwareLength(Message packet) {
        return packet.getU8(HARDWARE_LENGTH);
    }

    public static int protocolLength(Message packet) {
        return packet.getU8(PROTOCOL_LENGTH);
    }

    public static int operation(Message packet) {
        return packet.getU16(OPERATION);
    }

    public static int senderHardwareOffset() {
        return ADDRESSES;
    }

    public static int senderProtocolOffset(Message packet) {
        return ADDRESSES + hardwareLength(packet);
    }

    public static int targetHardwareOffset(Message packet) {
        return senderProtocolOffset(packet) + protocolLength(packet);
    }

    public static int targetProtocolOffset(Message packet) {
        return targetHardwareOffset(packet) + hardwareLength(packet);
    }
}
