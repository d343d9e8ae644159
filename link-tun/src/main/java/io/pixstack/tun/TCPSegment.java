package io.pixstack.tun;

import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;
import org.jspecify.annotations.Nullable;

/**
 * The TCP header (RFC 9293, 3.1) of a whole IPv4 packet.
 *
 * @param ports the source port, and then the destination port
 * @param end the sequence number after the data, the SYN and the FIN
 */
record TCPSegment(int ports, int sequence, int end, int acknowledgement, int flags, int window, TCPOptions options) {
    static final int FIN = 0x01;
    static final int SYN = 0x02;
    static final int RST = 0x04;
    static final int PSH = 0x08;
    static final int ACK = 0x10;

    static final int IP_HEADER = 20;
    static final int IP_PROTOCOL = 9;
    static final int IP_SOURCE = 12;
    static final int IP_DESTINATION = 16;
    static final int TCP = 6;
    static final int LEAST_HEADERS = 40;

    private static final int IP_LENGTH = 2;
    private static final int IP_FRAGMENT = 6;
    private static final int MORE_FRAGMENTS_AND_OFFSET = 0x3fff;
    private static final int TCP_HEADER = 20;
    private static final int SEQUENCE = 4;
    private static final int ACKNOWLEDGEMENT = 8;
    private static final int OFFSET_AND_FLAGS = 12;
    private static final int WINDOW = 14;
    private static final int CHECKSUM = 16;

    /** Returns null unless the packet is unfragmented TCP with sound lengths and options. */
    static @Nullable TCPSegment read(Message packet) {
        if (packet.length() < LEAST_HEADERS
                || packet.getU8(IP_PROTOCOL) != TCP
                || packet.getU16(IP_LENGTH) != packet.length()
                || (packet.getU16(IP_FRAGMENT) & MORE_FRAGMENTS_AND_OFFSET) != 0) {
            return null;
        }
        int tcp = afterIPHeader(packet, 0);
        if (tcp < IP_HEADER || tcp + TCP_HEADER > packet.length()) {
            return null;
        }
        int data = tcp + (packet.getU16(tcp + OFFSET_AND_FLAGS) >> 12) * 4;
        TCPOptions options = data < tcp + TCP_HEADER || data > packet.length()
                ? null
                : TCPOptions.read(packet, tcp + TCP_HEADER, data);
        if (options == null) {
            return null;
        }
        int flags = packet.getU16(tcp + OFFSET_AND_FLAGS) & 0xfff;
        int sequence = packet.getInt(tcp + SEQUENCE);
        return new TCPSegment(
                packet.getInt(tcp),
                sequence,
                sequence + packet.length() - data + Integer.bitCount(flags & (SYN | FIN)),
                packet.getInt(tcp + ACKNOWLEDGEMENT),
                flags,
                packet.getU16(tcp + WINDOW),
                options);
    }

    /** Returns where the IP header that starts at {@code start} ends. */
    static int afterIPHeader(Message packet, int start) {
        return start + (packet.getU8(start) & 0xf) * 4;
    }

    /** Checks a packet that {@link #read} took. */
    static boolean hasGoodChecksum(Message packet) {
        return checksum(packet) == 0;
    }

    /** Changes the window in a packet that {@link #read} took, and mends the checksum. */
    static void setWindow(Message packet, int window) {
        int tcp = afterIPHeader(packet, 0);
        packet.setU16(tcp + WINDOW, window).setU16(tcp + CHECKSUM, 0);
        packet.setU16(tcp + CHECKSUM, checksum(packet));
    }

    /** Compares sequence numbers, which wrap. */
    static boolean isBefore(int one, int other) {
        return one - other < 0;
    }

    boolean has(int flag) {
        return (flags & flag) != 0;
    }

    /** Returns whether it takes up no sequence numbers. */
    boolean isEmpty() {
        return sequence == end;
    }

    /** Returns whether it says nothing but its acknowledgement and its window. */
    boolean isPlainAcknowledgement() {
        return isEmpty() && (flags & ~PSH) == ACK && options.routine();
    }

    /** Returns whether a SACK block lies past a gap. One below the acknowledgement reports a duplicate (RFC 2883). */
    boolean reportsGap() {
        return options.sackEdges().stream().anyMatch(edge -> isBefore(acknowledgement, edge));
    }

    private static int checksum(Message packet) {
        int tcp = afterIPHeader(packet, 0);
        int length = packet.length() - tcp;
        long pseudoHeader = Integer.toUnsignedLong(packet.getInt(IP_SOURCE))
                + Integer.toUnsignedLong(packet.getInt(IP_DESTINATION))
                + TCP
                + length;
        return InternetChecksum.of(packet, tcp, length, pseudoHeader);
    }
}
