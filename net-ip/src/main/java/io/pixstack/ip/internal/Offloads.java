package io.pixstack.ip.internal;

import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;

/**
 * The work that a driver left undone on a packet: its checksum, or cutting it into TCP segments (RFC 9293, 3.1) or UDP
 * datagrams. After {@link #arePossible}, nothing here can fail.
 */
public final class Offloads {
    /** Bounds the work that one packet causes, yet allows the longest packet with TCP's smallest segments. */
    private static final int MAX_SEGMENTS = 2048;

    private static final int TCP = 6;
    private static final int TCP_MIN_LENGTH = 20;
    private static final int TCP_SEQUENCE = 4;
    private static final int TCP_DATA_OFFSET = 12;
    private static final int TCP_FLAGS = 13;
    private static final int TCP_CHECKSUM = 16;
    private static final int TCP_URGENT_POINTER = 18;

    private static final int FIN = 0x01;
    private static final int SYN = 0x02;
    private static final int PSH = 0x08;
    private static final int URG = 0x20;
    private static final int CWR = 0x80;

    private Offloads() {}

    /** Returns whether a packet's offload marks, if it has any, agree with its headers. The IP header must be sound. */
    public static boolean arePossible(Message packet) {
        if (packet.isChecksumUnfinished()
                && (IPHeader.isFragment(packet) || packet.checksumStart() < IPHeader.length(packet))) {
            return false;
        }
        return packet.segmentSize() == 0 || canBeCut(packet);
    }

    /** Returns how many packets this one stands for. */
    public static int segmentCount(Message packet) {
        return packet.segmentSize() == 0
                ? 1
                : 1 + Math.max(0, packet.length() - dataStart(packet) - 1) / packet.segmentSize();
    }

    /** Returns the length of the longest packet that this one stands for. */
    public static int longestSegment(Message packet) {
        return segmentCount(packet) == 1 ? packet.length() : dataStart(packet) + packet.segmentSize();
    }

    /** Returns one segment of a packet that has a segment size, as its sender would have sent it without offloads. */
    public static Message segment(Message packet, int index) {
        int transport = IPHeader.length(packet);
        int dataStart = dataStart(packet);
        int skipped = index * packet.segmentSize();
        int size = Math.min(packet.segmentSize(), packet.length() - dataStart - skipped);
        boolean last = dataStart + skipped + size == packet.length();
        Message segment = Message.allocate(dataStart + size)
                .setBytes(0, packet, 0, dataStart)
                .setBytes(dataStart, packet, dataStart + skipped, size)
                .copyMarksFrom(packet);
        if (isTCP(packet)) {
            placeInStream(segment, transport, skipped, last);
        } else {
            segment.setU16(transport + UDPHeader.TOTAL_LENGTH, segment.length() - transport);
        }
        IPHeader.setIdentification(segment, IPHeader.identification(packet) + index);
        storeChecksum(IPHeader.seal(segment, transport, 0, false), transport);
        // The sender expects one report, so only the last segment asks for it.
        return last ? segment : segment.setFeedback(null);
    }

    private static boolean canBeCut(Message packet) {
        int transport = IPHeader.length(packet);
        int shortest = transport + (isTCP(packet) ? TCP_MIN_LENGTH : UDPHeader.LENGTH);
        // A checksum that starts further in belongs to a tunnel's inner packet, whose headers we cannot rewrite.
        boolean ownChecksum = !packet.isChecksumUnfinished()
                || (packet.checksumStart() == transport && packet.checksumFieldOffset() == checksumField(packet));
        return packet.segmentSize() > 0
                && (isTCP(packet) || IPHeader.protocol(packet) == UDPHeader.PROTOCOL)
                && !IPHeader.isFragment(packet)
                && ownChecksum
                && shortest <= packet.length()
                && shortest <= dataStart(packet)
                && dataStart(packet) <= packet.length()
                && segmentCount(packet) <= MAX_SEGMENTS;
    }

    private static void placeInStream(Message segment, int tcp, int skipped, boolean last) {
        int flags = segment.getU8(tcp + TCP_FLAGS);
        if (skipped > 0) {
            // SYN takes a sequence number of its own.
            int advance = skipped + ((flags & SYN) == 0 ? 0 : 1);
            segment.setInt(tcp + TCP_SEQUENCE, segment.getInt(tcp + TCP_SEQUENCE) + advance);
            flags &= ~(SYN | CWR);
            if ((flags & URG) != 0) {
                int urgent = Math.max(0, segment.getU16(tcp + TCP_URGENT_POINTER) - advance);
                segment.setU16(tcp + TCP_URGENT_POINTER, urgent);
                flags &= urgent == 0 ? ~URG : ~0;
            }
        }
        segment.setU8(tcp + TCP_FLAGS, last ? flags : flags & ~(FIN | PSH));
    }

    private static void storeChecksum(Message segment, int transport) {
        int field = transport + checksumField(segment);
        int length = segment.length() - transport;
        long pseudoHeader = Integer.toUnsignedLong(IPHeader.source(segment))
                + Integer.toUnsignedLong(IPHeader.destination(segment))
                + IPHeader.protocol(segment)
                + length;
        int checksum = InternetChecksum.of(segment.setU16(field, 0), transport, length, pseudoHeader);
        segment.setU16(field, checksum == 0 && !isTCP(segment) ? 0xffff : checksum);
    }

    private static int dataStart(Message packet) {
        int transport = IPHeader.length(packet);
        return transport + (isTCP(packet) ? (packet.getU8(transport + TCP_DATA_OFFSET) >> 4) * 4 : UDPHeader.LENGTH);
    }

    private static int checksumField(Message packet) {
        return isTCP(packet) ? TCP_CHECKSUM : UDPHeader.CHECKSUM;
    }

    private static boolean isTCP(Message packet) {
        return IPHeader.protocol(packet) == TCP;
    }
}
