package io.pixstack.arp.internal;

import io.pixstack.api.Message;
import java.util.Arrays;
import java.util.Optional;

/** The layout of an ARP packet (RFC 826). After {@link #isComplete}, no accessor can fail. */
public final class ARPPacket {
    public static final int ETHER_TYPE = 0x0806;
    public static final int REQUEST = 1;
    public static final int REPLY = 2;
    public static final int INVERSE_REQUEST = 8;
    public static final int INVERSE_REPLY = 9;

    /** The bytes that follow the addresses in an automatic station's probe: the letter A, and its standing. */
    public static final int STANDING_LENGTH = 2;

    private static final int AUTOMATIC = 'A';

    /** How firmly a station holds an automatic address. On the wire it is 0 or 1. */
    public enum Standing {
        NEW,
        ESTABLISHED
    }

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

    /** Returns the standing in an automatic station's probe, and nothing for any other packet. */
    public static Optional<Standing> standing(Message packet) {
        int at = length(hardwareLength(packet), protocolLength(packet));
        if (operation(packet) != REQUEST || packet.length() < at + STANDING_LENGTH || packet.getU8(at) != AUTOMATIC) {
            return Optional.empty();
        }
        for (int i = 0; i < protocolLength(packet); i++) {
            if (packet.getU8(senderProtocolOffset(packet) + i) != 0) {
                return Optional.empty();
            }
        }
        return Optional.of(packet.getU8(at + 1) == 0 ? Standing.NEW : Standing.ESTABLISHED);
    }

    /** Returns a probe with a standing after its addresses. */
    public static Message withStanding(Message probe, Standing standing) {
        int at = probe.length();
        return Message.of(Arrays.copyOf(probe.toBytes(), at + STANDING_LENGTH))
                .setU8(at, AUTOMATIC)
                .setU8(at + 1, standing == Standing.NEW ? 0 : 1);
    }

    public static boolean isKnown(int operation) {
        return operation == REQUEST || operation == REPLY || operation == INVERSE_REQUEST || operation == INVERSE_REPLY;
    }
}
