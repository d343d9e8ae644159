package io.pixstack.tun;

import io.pixstack.api.Message;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The options of a TCP header.
 *
 * @param mss the maximum segment size, or {@link #ABSENT}
 * @param windowScale the shift count of RFC 7323, or {@link #ABSENT}
 * @param sackEdges the right edge of each SACK block (RFC 2018)
 * @param signed whether a signature covers the header (RFC 2385 and 5925)
 * @param routine whether there is nothing but timestamps and padding
 */
record TCPOptions(int mss, int windowScale, List<Integer> sackEdges, boolean signed, boolean routine) {
    static final int ABSENT = -1;

    private static final int END = 0;
    private static final int NO_OPERATION = 1;
    private static final int MSS = 2;
    private static final int WINDOW_SCALE = 3;
    private static final int SACK = 5;
    private static final int TIMESTAMPS = 8;
    private static final int MD5_SIGNATURE = 19;
    private static final int AUTHENTICATION = 29;
    private static final int SACK_BLOCK = 8;
    private static final int GREATEST_SCALE = 14;

    /** Returns null if an option's length is impossible. */
    static @Nullable TCPOptions read(Message packet, int start, int end) {
        int mss = ABSENT;
        int windowScale = ABSENT;
        List<Integer> sackEdges = new ArrayList<>();
        boolean signed = false;
        boolean routine = true;
        for (int at = start; at < end && packet.getU8(at) != END; ) {
            int kind = packet.getU8(at);
            if (kind == NO_OPERATION) {
                at++;
                continue;
            }
            int length = at + 1 < end ? packet.getU8(at + 1) : 0;
            if (length < 2 || at + length > end) {
                return null;
            }
            if (kind == MSS && length == 4) {
                mss = packet.getU16(at + 2);
            } else if (kind == WINDOW_SCALE && length == 3) {
                windowScale = Math.min(GREATEST_SCALE, packet.getU8(at + 2));
            } else if (kind == SACK) {
                for (int block = at + 2; block + SACK_BLOCK <= at + length; block += SACK_BLOCK) {
                    sackEdges.add(packet.getInt(block + Integer.BYTES));
                }
            }
            signed |= kind == MD5_SIGNATURE || kind == AUTHENTICATION;
            routine &= kind == TIMESTAMPS;
            at += length;
        }
        return new TCPOptions(mss, windowScale, sackEdges, signed, routine);
    }
}
