package io.pixstack.ip.internal;

import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;

/** The layout of a UDP header (RFC 768). The accessors need {@link #LENGTH} bytes. */
public final class UDPHeader {
    public static final int PROTOCOL = 17;
    public static final int LENGTH = 8;
    public static final int MAX_PAYLOAD = IPHeader.MAX_PAYLOAD - LENGTH;

    private static final int DESTINATION_PORT = 2;
    static final int TOTAL_LENGTH = 4;
    static final int CHECKSUM = 6;
    private static final int NO_CHECKSUM = 0;

    private UDPHeader() {}

    /** Puts a header in front of a payload. The addresses are for the checksum. */
    public static Message push(Message payload, int source, int sourcePort, int destination, int destinationPort) {
        payload.push(LENGTH)
                .setU16(0, sourcePort)
                .setU16(DESTINATION_PORT, destinationPort)
                .setU16(TOTAL_LENGTH, payload.length());
        int checksum = checksum(payload, source, destination);
        return payload.setU16(CHECKSUM, checksum == NO_CHECKSUM ? 0xffff : checksum);
    }

    public static int sourcePort(Message datagram) {
        return datagram.getU16(0);
    }

    public static int destinationPort(Message datagram) {
        return datagram.getU16(DESTINATION_PORT);
    }

    public static int totalLength(Message datagram) {
        return datagram.getU16(TOTAL_LENGTH);
    }

    /** Returns whether the message holds a header and all that the header promises. */
    public static boolean isComplete(Message datagram) {
        return datagram.length() >= LENGTH
                && totalLength(datagram) >= LENGTH
                && totalLength(datagram) <= datagram.length();
    }

    /** Returns whether a complete datagram's checksum is right, or absent. */
    public static boolean hasGoodChecksum(Message datagram, int source, int destination) {
        return datagram.getU16(CHECKSUM) == NO_CHECKSUM || checksum(datagram, source, destination) == 0;
    }

    private static int checksum(Message datagram, int source, int destination) {
        int length = totalLength(datagram);
        long pseudoHeader = Integer.toUnsignedLong(source) + Integer.toUnsignedLong(destination) + PROTOCOL + length;
        return InternetChecksum.of(datagram, 0, length, pseudoHeader);
    }
}
