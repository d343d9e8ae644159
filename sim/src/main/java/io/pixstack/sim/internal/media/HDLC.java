package io.pixstack.sim.internal.media;

import io.pixstack.api.Message;

/** How many bits a frame takes on the air. */
final class HDLC {
    static final int FLAG_BITS = 8;

    private HDLC() {}

    /** Counts both flags, the contents, the check sequence, and the zero that is stuffed in after five ones. */
    static int bitsOnAir(Message frame) {
        int check = checkSequence(frame);
        int length = frame.length();
        int bits = 2 * FLAG_BITS + 8 * (length + 2);
        int ones = 0;
        for (int i = 0; i < length + 2; i++) {
            int octet = i < length ? frame.getU8(i) : check >> (8 * (i - length));
            for (int bit = 0; bit < 8; bit++) {
                ones = ((octet >> bit) & 1) == 0 ? 0 : ones + 1;
                if (ones == 5) {
                    bits++;
                    ones = 0;
                }
            }
        }
        return bits;
    }

    /** Returns the CRC-16/X-25, which is sent low byte first. */
    static int checkSequence(Message frame) {
        int crc = 0xffff;
        for (int i = 0; i < frame.length(); i++) {
            crc ^= frame.getU8(i);
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc >> 1) ^ ((crc & 1) == 0 ? 0 : 0x8408);
            }
        }
        return crc ^ 0xffff;
    }
}
