package io.pixstack.ip.internal;

import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;

/** The layout of an IPv4 header (RFC 791, 3.1). After {@link #isPresent}, no accessor can fail. */
public final class IPHeader {
    public static final int ETHER_TYPE = 0x0800;
    public static final int MIN_LENGTH = 20;
    public static final int MAX_DATAGRAM = 0xffff;
    public static final int MAX_PAYLOAD = MAX_DATAGRAM - MIN_LENGTH;

    public static final int FRAGMENT_UNIT = 8;

    /** The type of service that has the precedence "internetwork control". */
    public static final int INTERNETWORK_CONTROL = 0xc0;

    private static final int VERSION = 4;
    private static final int TYPE_OF_SERVICE = 1;
    private static final int TOTAL_LENGTH = 2;
    private static final int IDENTIFICATION = 4;
    private static final int FRAGMENT = 6;
    private static final int TTL = 8;
    private static final int PROTOCOL = 9;
    private static final int CHECKSUM = 10;
    private static final int SOURCE = 12;
    private static final int DESTINATION = 16;

    private static final int DONT_FRAGMENT = 0x4000;
    private static final int MORE_FRAGMENTS = 0x2000;
    private static final int OFFSET_MASK = 0x1fff;

    private IPHeader() {}

    /** Puts a header with no options in front of a payload. */
    public static Message push(
            Message payload, int typeOfService, int id, int ttl, int protocol, int source, int destination) {
        payload.push(MIN_LENGTH)
                .setU8(TYPE_OF_SERVICE, typeOfService)
                .setU16(IDENTIFICATION, id)
                .setU8(TTL, ttl)
                .setU8(PROTOCOL, protocol)
                .setInt(SOURCE, source)
                .setInt(DESTINATION, destination);
        return seal(payload, MIN_LENGTH, 0, false);
    }

    /** Sets the lengths, the packet's place in its datagram, and the checksum. */
    public static Message seal(Message packet, int headerLength, int fragmentOffset, boolean moreFragments) {
        int otherFlags = packet.getU16(FRAGMENT) & ~(MORE_FRAGMENTS | OFFSET_MASK);
        packet.setU8(0, (VERSION << 4) | (headerLength / 4))
                .setU16(TOTAL_LENGTH, packet.length())
                .setU16(FRAGMENT, otherFlags | (moreFragments ? MORE_FRAGMENTS : 0) | (fragmentOffset / FRAGMENT_UNIT));
        return updateChecksum(packet);
    }

    /** Returns whether the message starts with a whole version 4 header. */
    public static boolean isPresent(Message packet) {
        return packet.length() >= MIN_LENGTH
                && packet.getU8(0) >> 4 == VERSION
                && length(packet) >= MIN_LENGTH
                && length(packet) <= packet.length()
                && length(packet) <= totalLength(packet);
    }

    public static boolean hasGoodChecksum(Message packet) {
        return InternetChecksum.of(packet, 0, length(packet)) == 0;
    }

    public static int length(Message packet) {
        return (packet.getU8(0) & 0xf) * 4;
    }

    public static int typeOfService(Message packet) {
        return packet.getU8(TYPE_OF_SERVICE);
    }

    public static int totalLength(Message packet) {
        return packet.getU16(TOTAL_LENGTH);
    }

    public static int identification(Message packet) {
        return packet.getU16(IDENTIFICATION);
    }

    /** Leaves the checksum for {@link #seal}. */
    static void setIdentification(Message packet, int id) {
        packet.setU16(IDENTIFICATION, id);
    }

    public static boolean dontFragment(Message packet) {
        return (packet.getU16(FRAGMENT) & DONT_FRAGMENT) != 0;
    }

    public static void setDontFragment(Message packet) {
        updateChecksum(packet.setU16(FRAGMENT, packet.getU16(FRAGMENT) | DONT_FRAGMENT));
    }

    public static boolean moreFragments(Message packet) {
        return (packet.getU16(FRAGMENT) & MORE_FRAGMENTS) != 0;
    }

    /** Returns the offset in bytes. */
    public static int fragmentOffset(Message packet) {
        return (packet.getU16(FRAGMENT) & OFFSET_MASK) * FRAGMENT_UNIT;
    }

    public static boolean isFragment(Message packet) {
        return (packet.getU16(FRAGMENT) & (MORE_FRAGMENTS | OFFSET_MASK)) != 0;
    }

    /** Returns where the packet's data ends in the data of its datagram. */
    public static int fragmentEnd(Message packet) {
        return fragmentOffset(packet) + totalLength(packet) - length(packet);
    }

    public static int ttl(Message packet) {
        return packet.getU8(TTL);
    }

    public static int protocol(Message packet) {
        return packet.getU8(PROTOCOL);
    }

    public static int source(Message packet) {
        return packet.getInt(SOURCE);
    }

    public static int destination(Message packet) {
        return packet.getInt(DESTINATION);
    }

    /** Takes one from the TTL, and makes the checksum good again. */
    public static void decrementTTL(Message packet) {
        updateChecksum(packet.setU8(TTL, ttl(packet) - 1));
    }

    private static Message updateChecksum(Message packet) {
        packet.setU16(CHECKSUM, 0);
        return packet.setU16(CHECKSUM, InternetChecksum.of(packet, 0, length(packet)));
    }
}
