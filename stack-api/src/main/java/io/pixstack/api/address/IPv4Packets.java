package io.pixstack.api.address;

import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;
import java.util.ArrayList;
import java.util.List;

/** What links share with IP itself: cutting a packet (RFC 791, 3.2), and telling its flow. */
public final class IPv4Packets {
    public static final int ETHER_TYPE = 0x0800;

    /** Every link must carry a packet of this size whole (RFC 791). */
    public static final int MIN_MTU = 68;

    private static final int FIXED_HEADER = 20;
    private static final int TOTAL_LENGTH = 2;
    private static final int IDENTIFICATION = 4;
    private static final int FRAGMENT = 6;
    private static final int PROTOCOL = 9;
    private static final int CHECKSUM = 10;
    private static final int ADDRESSES = 12;

    private static final int MORE_FRAGMENTS = 0x2000;
    private static final int OFFSET_MASK = 0x1fff;
    private static final int FRAGMENT_UNIT = 8;

    private static final int END_OF_OPTIONS = 0;
    private static final int NO_OPERATION = 1;
    private static final int COPIED = 0x80;

    private static final int ICMP = 1;
    private static final int TCP = 6;
    private static final int UDP = 17;

    private static final int SHORT_DATAGRAM = 160;

    private IPv4Packets() {}

    /**
     * Cuts a packet into fragments of at most {@code mtu} bytes, whatever its Don't Fragment flag says. Returns none if
     * it is no sound IPv4 packet, or its header leaves no room.
     */
    public static List<Message> cut(Message packet, int mtu) {
        int dataStart = headerLength(packet, 0);
        if (dataStart == 0
                || packet.getU16(TOTAL_LENGTH) != packet.length()
                || mtu < dataStart + FRAGMENT_UNIT
                || offset(packet) + packet.length() - dataStart > 0xffff) {
            return List.of();
        }
        List<Message> fragments = new ArrayList<>();
        Message header = packet.copy(0, dataStart);
        Message laterHeader = headerOfLaterFragments(header);
        boolean more = (packet.getU16(FRAGMENT) & MORE_FRAGMENTS) != 0;
        for (int at = dataStart; at < packet.length(); header = laterHeader) {
            int room = mtu - header.length();
            boolean last = packet.length() - at <= room;
            int size = last ? packet.length() - at : room - room % FRAGMENT_UNIT;
            Message fragment = packet.copy(at, size).push(header.length()).setBytes(0, header, 0, header.length());
            int place = (offset(packet) + at - dataStart) / FRAGMENT_UNIT;
            fragment.setU8(0, 0x40 | (header.length() / 4))
                    .setU16(TOTAL_LENGTH, fragment.length())
                    .setU16(FRAGMENT, place | (more || !last ? MORE_FRAGMENTS : 0))
                    .setU16(CHECKSUM, 0)
                    .setU16(CHECKSUM, InternetChecksum.of(fragment, 0, header.length()));
            // The sender expects one report, so only the last fragment asks for it.
            fragments.add(last ? fragment : fragment.setFeedback(null));
            at += size;
        }
        return fragments;
    }

    /** Returns a number that the packets of one conversation share, for a packet that starts at {@code start}. */
    public static long flow(Message message, int start) {
        int header = headerLength(message, start);
        if (header == 0) {
            return 0;
        }
        int protocol = message.getU8(start + PROTOCOL);
        int ports = 0;
        boolean whole = (message.getU16(start + FRAGMENT) & (MORE_FRAGMENTS | OFFSET_MASK)) == 0;
        if (whole && message.length() >= start + header + 8) {
            if (protocol == TCP || protocol == UDP) {
                ports = message.getInt(start + header);
            } else if (protocol == ICMP) {
                // An echo's identifier.
                ports = message.getU16(start + header + 4);
            }
        }
        // UDP promises no order, so a short datagram need not wait behind long ones between the same ports.
        int kind = protocol == UDP && whole && message.length() - start <= SHORT_DATAGRAM ? 256 : protocol;
        return (message.getLong(start + ADDRESSES) * 0x9e3779b97f4a7c15L + ports) * 257 + kind;
    }

    /** Returns false for a whole packet, and for what is no IPv4 packet. */
    public static boolean isFragment(Message packet) {
        return headerLength(packet, 0) > 0 && (packet.getU16(FRAGMENT) & (MORE_FRAGMENTS | OFFSET_MASK)) != 0;
    }

    /** Returns the Identification field, or 0 for what is no IPv4 packet. */
    public static int identification(Message packet) {
        return headerLength(packet, 0) == 0 ? 0 : packet.getU16(IDENTIFICATION);
    }

    /** Returns how many bytes follow the header. In what is no IPv4 packet, that is all of them. */
    public static int dataLength(Message packet) {
        return packet.length() - headerLength(packet, 0);
    }

    /** Returns 0 if no whole header is there. */
    private static int headerLength(Message message, int start) {
        if (message.length() < start + FIXED_HEADER || message.getU8(start) >> 4 != 4) {
            return 0;
        }
        int length = (message.getU8(start) & 0xf) * 4;
        return length < FIXED_HEADER || start + length > message.length() ? 0 : length;
    }

    private static int offset(Message packet) {
        return (packet.getU16(FRAGMENT) & OFFSET_MASK) * FRAGMENT_UNIT;
    }

    /** Keeps only the options that are marked to be copied, as far as the options are sound. */
    private static Message headerOfLaterFragments(Message first) {
        Message header = Message.of(first.getBytes(0, FIXED_HEADER));
        int at = FIXED_HEADER;
        while (at + 1 < first.length() && first.getU8(at) != END_OF_OPTIONS) {
            int size = first.getU8(at) == NO_OPERATION ? 1 : first.getU8(at + 1);
            if (size == 0 || at + size > first.length()) {
                break;
            }
            if ((first.getU8(at) & COPIED) != 0) {
                header.append(first.getBytes(at, size));
            }
            at += size;
        }
        return header.append(-header.length() & 3);
    }
}
