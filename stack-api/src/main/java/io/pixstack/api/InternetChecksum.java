package io.pixstack.api;

/** The one's complement checksum of IP, ICMP, UDP and TCP (RFC 1071). */
public final class InternetChecksum {
    private InternetChecksum() {}

    /** Returns the checksum of a range: 0 if the range already holds a correct one. */
    public static int of(Message message, int offset, int length) {
        return of(message, offset, length, 0);
    }

    /** Returns the checksum of a range and of a pseudo-header whose words add up to {@code pseudoHeaderSum}. */
    public static int of(Message message, int offset, int length, long pseudoHeaderSum) {
        long sum = pseudoHeaderSum;
        int end = offset + length;
        int at = offset;
        for (; at + 4 <= end; at += 4) {
            sum += Integer.toUnsignedLong(message.getInt(at));
        }
        for (; at < end; at++) {
            sum += (long) message.getU8(at) << ((at - offset) % 2 == 0 ? 8 : 0);
        }
        while (sum >>> 16 != 0) {
            sum = (sum & 0xffff) + (sum >>> 16);
        }
        return (int) ~sum & 0xffff;
    }
}
