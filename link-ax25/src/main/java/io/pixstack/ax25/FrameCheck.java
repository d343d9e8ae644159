package io.pixstack.ax25;

import io.pixstack.api.Message;

/** The frame check sequence that ends an AX.25 frame: CRC-16/X-25, low byte first. */
final class FrameCheck {
    static final int LENGTH = 2;

    private static final int REVERSED_POLYNOMIAL = 0x8408;

    private FrameCheck() {}

    static Message append(Message frame) {
        int length = frame.length();
        return frame.append(LENGTH).setU16(length, of(frame, length));
    }

    static boolean isGood(Message frame) {
        int length = frame.length() - LENGTH;
        return length >= 0 && frame.getU16(length) == of(frame, length);
    }

    private static int of(Message frame, int length) {
        int crc = 0xffff;
        for (int at = 0; at < length; at++) {
            crc = step(crc, frame.getU8(at), REVERSED_POLYNOMIAL);
        }
        return Character.reverseBytes((char) ~crc);
    }

    /** Adds a byte, low bit first, to a CRC of 16 bits. */
    static int step(int crc, int octet, int reversedPolynomial) {
        int next = crc ^ octet;
        for (int bit = 0; bit < Byte.SIZE; bit++) {
            next = (next >>> 1) ^ ((next & 1) == 0 ? 0 : reversedPolynomial);
        }
        return next;
    }
}
