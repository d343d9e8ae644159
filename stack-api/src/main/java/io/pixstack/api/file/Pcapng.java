package io.pixstack.api.file;

import io.pixstack.api.Message;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** Makes the blocks of a pcapng file (draft-ietf-opsawg-pcapng). */
@SuppressWarnings("ByteBufferBackingArray") // every buffer here comes from allocate
public final class Pcapng {
    public static final int LINKTYPE_ETHERNET = 1;
    public static final int LINKTYPE_AX25 = 3;
    public static final int LINKTYPE_RAW = 101;
    public static final int LINKTYPE_LINUX_SLL = 113;

    public static final int LINKTYPE_AX25_KISS = 202;

    /** The first of the link types that are kept for private use. */
    public static final int LINKTYPE_USER0 = 147;

    private static final int SECTION_HEADER = 0x0a0d0d0a;
    private static final int INTERFACE_DESCRIPTION = 1;
    private static final int ENHANCED_PACKET = 6;
    private static final int BYTE_ORDER_MAGIC = 0x1a2b3c4d;
    private static final short OPTION_NAME = 2;
    private static final short OPTION_DESCRIPTION = 3;
    private static final short OPTION_TIME_RESOLUTION = 9;
    private static final byte NANOSECONDS = 9;
    private static final int NO_SNAP_LENGTH = 0;
    private static final long UNKNOWN_LENGTH = -1;

    private Pcapng() {}

    /** Returns the block with which a file starts. */
    public static byte[] section() {
        return block(SECTION_HEADER, 16)
                .putInt(BYTE_ORDER_MAGIC)
                .putShort((short) 1)
                .putShort((short) 0)
                .putLong(UNKNOWN_LENGTH)
                .array();
    }

    /** Describes the section's next interface. They are numbered from 0. */
    public static byte[] describe(String interfaceName, int linkType) {
        return describe(interfaceName, linkType, "");
    }

    /** Describes the section's next interface, with a remark on it unless that is empty. */
    public static byte[] describe(String interfaceName, int linkType, String remark) {
        byte[] name = option(OPTION_NAME, interfaceName);
        byte[] description = remark.isEmpty() ? new byte[0] : option(OPTION_DESCRIPTION, remark);
        ByteBuffer block = block(INTERFACE_DESCRIPTION, 20 + name.length + description.length);
        block.putShort((short) linkType)
                .putShort((short) 0)
                .putInt(NO_SNAP_LENGTH)
                .put(name)
                .put(description);
        return block.putShort(OPTION_TIME_RESOLUTION)
                .putShort((short) 1)
                .put(NANOSECONDS)
                .array();
    }

    /** Returns the block of a frame, whose time is in nanoseconds since 1970. */
    public static byte[] packet(int interfaceNumber, long nanos, Message frame) {
        ByteBuffer block = block(ENHANCED_PACKET, 20 + padded(frame.length())).putInt(interfaceNumber);
        block.putInt((int) (nanos >>> 32)).putInt((int) nanos);
        return block.putInt(frame.length())
                .putInt(frame.length())
                .put(frame.toBytes())
                .array();
    }

    private static byte[] option(short code, String text) {
        byte[] value = text.getBytes(StandardCharsets.UTF_8);
        return ByteBuffer.allocate(4 + padded(value.length))
                .order(ByteOrder.LITTLE_ENDIAN)
                .putShort(code)
                .putShort((short) value.length)
                .put(value)
                .array();
    }

    private static ByteBuffer block(int type, int bodyLength) {
        int length = bodyLength + 12;
        return ByteBuffer.allocate(length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(length - 4, length)
                .putInt(type)
                .putInt(length);
    }

    private static int padded(int length) {
        return (length + 3) & ~3;
    }
}
