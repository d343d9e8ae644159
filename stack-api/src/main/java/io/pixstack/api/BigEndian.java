package io.pixstack.api;

/** Numbers in a byte array, the most significant byte first. */
final class BigEndian {
    private BigEndian() {}

    static int getU16(byte[] bytes, int at) {
        return ((bytes[at] & 0xff) << 8) | (bytes[at + 1] & 0xff);
    }

    static int getInt(byte[] bytes, int at) {
        return (bytes[at] << 24)
                | ((bytes[at + 1] & 0xff) << 16)
                | ((bytes[at + 2] & 0xff) << 8)
                | (bytes[at + 3] & 0xff);
    }

    static long getLong(byte[] bytes, int at) {
        return ((long) getInt(bytes, at) << 32) | Integer.toUnsignedLong(getInt(bytes, at + 4));
    }

    static void setU16(byte[] bytes, int at, int value) {
        bytes[at] = (byte) (value >>> 8);
        bytes[at + 1] = (byte) value;
    }

    static void setInt(byte[] bytes, int at, int value) {
        setU16(bytes, at, value >>> 16);
        setU16(bytes, at + 2, value);
    }

    static void setLong(byte[] bytes, int at, long value) {
        setInt(bytes, at, (int) (value >>> 32));
        setInt(bytes, at + 4, (int) value);
    }
}
