package io.pixstack.tcp.internal.wire;

import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import org.jspecify.annotations.Nullable;

/**
 * A segment's header as a value, and its data (RFC 9293, 3.1).
 *
 * @param window as it is on the wire, before scaling
 * @param data borrowed, like any message
 */
public record Segment(
        int sourcePort,
        int destinationPort,
        int sequence,
        int acknowledgment,
        int flags,
        int window,
        TCPOptions options,
        Message data) {
    public static final int PROTOCOL = 6;
    public static final int HEADER_LENGTH = 20;
    /** As much of a header as an ICMP error must quote: the ports and the sequence number. */
    public static final int QUOTED_LENGTH = 8;

    public static final int LARGEST_WINDOW = 0xffff;

    public static final int FIN = 0x01;
    public static final int SYN = 0x02;
    public static final int RST = 0x04;
    public static final int PSH = 0x08;
    public static final int ACK = 0x10;

    private static final int DESTINATION_PORT = 2;
    private static final int SEQUENCE = 4;
    private static final int ACKNOWLEDGMENT = 8;
    private static final int DATA_OFFSET = 12;
    private static final int FLAGS = 13;
    private static final int WINDOW = 14;
    private static final int CHECKSUM = 16;

    public static int sourcePort(Message bytes) {
        return bytes.getU16(0);
    }

    public static int destinationPort(Message bytes) {
        return bytes.getU16(DESTINATION_PORT);
    }

    public static int sequence(Message bytes) {
        return bytes.getInt(SEQUENCE);
    }

    public static boolean hasWholeHeader(Message bytes) {
        return bytes.length() >= HEADER_LENGTH
                && headerLength(bytes) >= HEADER_LENGTH
                && headerLength(bytes) <= bytes.length();
    }

    /** A checksum that is still unfinished was left so by this machine's kernel, and the bytes have crossed no wire. */
    public static boolean hasGoodChecksum(Message bytes, IPv4Address source, IPv4Address destination) {
        return bytes.isChecksumUnfinished()
                || InternetChecksum.of(bytes, 0, bytes.length(), pseudoHeader(bytes, source, destination)) == 0;
    }

    /** Takes a whole header off a message, which becomes the data. Returns null, and leaves it, if an option is bad. */
    public static @Nullable Segment read(Message bytes) {
        int length = headerLength(bytes);
        TCPOptions options = TCPOptions.read(bytes, HEADER_LENGTH, length);
        return options == null
                ? null
                : new Segment(
                        sourcePort(bytes),
                        destinationPort(bytes),
                        sequence(bytes),
                        bytes.getInt(ACKNOWLEDGMENT),
                        bytes.getU8(FLAGS),
                        bytes.getU16(WINDOW),
                        options,
                        bytes.pop(length));
    }

    /** Puts the header in front of the data. The checksum is left for the link, or for IP if the link cannot finish it. */
    public Message write(IPv4Address source, IPv4Address destination) {
        int length = HEADER_LENGTH + options.length();
        Message bytes = data.push(length)
                .setU16(0, sourcePort)
                .setU16(DESTINATION_PORT, destinationPort)
                .setInt(SEQUENCE, sequence)
                .setInt(ACKNOWLEDGMENT, acknowledgment)
                .setU8(DATA_OFFSET, (length / 4) << 4)
                .setU8(FLAGS, flags)
                .setU16(WINDOW, window);
        options.write(bytes, HEADER_LENGTH);
        return bytes.setU16(CHECKSUM, ~InternetChecksum.of(bytes, 0, 0, pseudoHeader(bytes, source, destination)))
                .markChecksumUnfinished(0, CHECKSUM);
    }

    public boolean has(int flag) {
        return (flags & flag) != 0;
    }

    /** Returns SEG.LEN, which counts SYN and FIN. */
    public int length() {
        return data.length() + (has(SYN) ? 1 : 0) + (has(FIN) ? 1 : 0);
    }

    /** Returns the reset that answers this segment when it belongs to no connection (RFC 9293, 3.10.7.1). */
    public Segment reset() {
        return has(ACK)
                ? answer(acknowledgment, 0, RST, 0, TCPOptions.NONE)
                : answer(0, sequence + length(), RST | ACK, 0, TCPOptions.NONE);
    }

    /** Returns a segment with no data that goes the other way. */
    public Segment answer(int ownSequence, int ownAcknowledgment, int ownFlags, int ownWindow, TCPOptions ownOptions) {
        return new Segment(
                /* sourcePort= */ destinationPort,
                /* destinationPort= */ sourcePort,
                ownSequence,
                ownAcknowledgment,
                ownFlags,
                ownWindow,
                ownOptions,
                Message.allocate(0));
    }

    private static int headerLength(Message bytes) {
        return (bytes.getU8(DATA_OFFSET) >> 4) * 4;
    }

    private static long pseudoHeader(Message bytes, IPv4Address source, IPv4Address destination) {
        return Integer.toUnsignedLong(source.bits())
                + Integer.toUnsignedLong(destination.bits())
                + PROTOCOL
                + bytes.length();
    }
}
