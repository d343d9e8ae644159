package io.pixstack.cli;

import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;

/** Corrects the checksums in a frame, which a fuzzer would hardly ever get right. */
final class FuzzChecksums {
    private static final int IP = 14;

    private FuzzChecksums() {}

    static void mend(Message frame) {
        int inner = frame.length() < IP + 20 ? 0 : IP + 4 * (frame.getU8(IP) & 15);
        if (inner < IP + 20 || inner > frame.length() || frame.getU16(12) != 0x0800) {
            return;
        }
        sum(frame.setU16(IP + 2, frame.length() - IP), IP, inner - IP, IP + 10);
        int length = frame.length() - inner;
        int protocol = frame.getU8(IP + 9);
        if (protocol == 1 && length >= 4 && (frame.getU16(IP + 6) & 0x3fff) == 0) {
            sum(frame, inner, length, inner + 2);
        } else if (protocol == 17 && length >= 8) {
            frame.setU16(inner + 6, 0);
        } else if (protocol == 89 && length >= 24) {
            if (frame.getU8(inner + 1) == 4) {
                mendLSAs(frame, inner + 28);
            }
            sum(frame.setU16(inner + 2, length).setLong(inner + 16, 0), inner, length, inner + 12);
        }
    }

    /** AXUDP ends a frame with HDLC's CRC, low byte first. */
    static void mendFrameCheck(Message frame) {
        int end = frame.length() - 2;
        int crc = 0xffff;
        for (int bit = 0; bit < 8 * end; bit++) {
            crc = (crc >>> 1) ^ (((crc ^ (frame.getU8(bit / 8) >> (bit % 8))) & 1) * 0x8408);
        }
        if (end >= 0) {
            frame.setU8(end, ~crc).setU8(end + 1, ~crc >> 8);
        }
    }

    private static void sum(Message frame, int from, int length, int field) {
        frame.setU16(field, InternetChecksum.of(frame.setU16(field, 0), from, length));
    }

    private static void mendLSAs(Message frame, int first) {
        for (int at = first; at + 20 <= frame.length(); ) {
            int length = frame.getU16(at + 18);
            if (length < 20 || at + length > frame.length()) {
                return;
            }
            frame.setU16(at + 16, 0);
            int plain = 0;
            int weighted = 0;
            for (int i = 2; i < length; i++) {
                plain = (plain + frame.getU8(at + i)) % 255;
                weighted = (weighted + plain) % 255;
            }
            int high = Math.floorMod((length - 17) * plain - weighted - 1, 255) + 1;
            frame.setU8(at + 16, high).setU8(at + 17, Math.floorMod(-plain - high - 1, 255) + 1);
            at += length;
        }
    }
}
