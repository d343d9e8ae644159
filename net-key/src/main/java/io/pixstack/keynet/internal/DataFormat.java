package io.pixstack.keynet.internal;

import io.pixstack.api.Message;
import io.pixstack.api.plugin.PIDClaim;
import io.pixstack.keynet.KeyAddress;

/** The header of the packets that go from end to end. After {@link #isSound}, no accessor can fail. */
public final class DataFormat {
    /** The first that IEEE 802 sets aside for local experiments. */
    public static final int ETHER_TYPE = 0x88b5;
    /** The PID is one that AX.25 2.2 leaves unassigned. */
    public static final PIDClaim PID = PIDClaim.of("keynet", ETHER_TYPE, 0xc8).withOverhearing();

    public static final int SIGNED = 0x11;
    public static final int ENCRYPTED = 0x12;
    public static final int FIRST = 0x13;
    public static final int SECOND = 0x14;
    public static final int THIRD = 0x15;

    public static final int HEADER = 40;
    public static final int PORT_LENGTH = 2;
    public static final int TAG_LENGTH = 16;
    public static final int SIGNED_OVERHEAD = HEADER + Long.BYTES + PORT_LENGTH + Advert.SIGNATURE_LENGTH;
    public static final int ENCRYPTED_OVERHEAD = HEADER + Integer.BYTES + Long.BYTES + PORT_LENGTH + TAG_LENGTH;
    public static final int LONGEST_HANDSHAKE = HEADER + Integer.BYTES + 160;

    private static final int HOP_LIMIT = 1;
    private static final int LENGTH = 2;
    private static final int TAG = 4;
    private static final int SOURCE = 8;
    private static final int DESTINATION = 24;

    private DataFormat() {}

    public static Message push(Message body, int type, int hopLimit, KeyAddress source, KeyAddress destination) {
        Message packet = body.push(HEADER).setU8(0, type).setU8(HOP_LIMIT, hopLimit);
        KeyAddress.TYPE.write(source, packet, SOURCE);
        KeyAddress.TYPE.write(destination, packet, DESTINATION);
        return packet.setU16(LENGTH, packet.length());
    }

    /** Returns whether its type is known and its length suits that. A link's padding may follow. */
    public static boolean isSound(Message packet) {
        if (packet.length() < HEADER || packet.getU16(LENGTH) > packet.length()) {
            return false;
        }
        int length = packet.getU16(LENGTH);
        return switch (type(packet)) {
            case SIGNED -> length >= SIGNED_OVERHEAD;
            case ENCRYPTED -> length >= ENCRYPTED_OVERHEAD;
            case FIRST -> length == HEADER + Integer.BYTES + 32;
            case SECOND -> length == LONGEST_HANDSHAKE;
            case THIRD -> length == LONGEST_HANDSHAKE - 32;
            default -> false;
        };
    }

    public static Message trim(Message packet) {
        return packet.truncate(packet.getU16(LENGTH));
    }

    public static int type(Message packet) {
        return packet.getU8(0);
    }

    public static int hopLimit(Message packet) {
        return packet.getU8(HOP_LIMIT);
    }

    public static Message setHopLimit(Message packet, int hopLimit) {
        return packet.setU8(HOP_LIMIT, hopLimit);
    }

    public static int tag(Message packet) {
        return packet.getInt(TAG);
    }

    public static Message setTag(Message packet, int tag) {
        return packet.setInt(TAG, tag);
    }

    public static KeyAddress source(Message packet) {
        return KeyAddress.TYPE.read(packet, SOURCE);
    }

    public static KeyAddress destination(Message packet) {
        return KeyAddress.TYPE.read(packet, DESTINATION);
    }
}
