package io.pixstack.ethernet.internal;

import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;

/** The little that a driver must know of IPv4, TCP and UDP. Offsets count from the start of the frame. */
final class Offloads {
    static final int IP = EthernetHeader.LENGTH;
    static final int IP_LENGTH = 20;
    static final int UDP_LENGTH = 8;
    static final int FRAGMENT = IP + 6;
    static final int IS_FRAGMENT = 0x3fff;
    static final int PROTOCOL = IP + 9;
    static final int TCP = 6;
    static final int UDP = 17;

    private static final int TOTAL_LENGTH = IP + 2;
    private static final int ADDRESSES = IP + 12;
    private static final int TCP_LENGTH = 20;
    private static final int TCP_FLAGS = 13;
    private static final int TCP_CWR = 0x80;
    private static final int TCP_CHECKSUM = 16;
    private static final int UDP_CHECKSUM = 6;

    private Offloads() {}

    /** Returns {@link #TCP} or {@link #UDP} if the frame holds a whole IPv4 datagram of that protocol, and otherwise 0. */
    static int transport(Message frame) {
        if (frame.length() < IP + IP_LENGTH
                || EthernetHeader.type(frame) != EthernetHeader.IPV4
                || (frame.getU16(FRAGMENT) & IS_FRAGMENT) != 0
                || transportStart(frame) < IP + IP_LENGTH
                || end(frame) > frame.length()) {
            return 0;
        }
        int protocol = frame.getU8(PROTOCOL);
        int length = end(frame) - transportStart(frame);
        return (protocol == TCP && length >= TCP_LENGTH) || (protocol == UDP && length >= UDP_LENGTH) ? protocol : 0;
    }

    /** Returns whether a TCP packet has the flag that only the first of its segments may carry. */
    static boolean hasCWR(Message frame) {
        return (frame.getU8(transportStart(frame) + TCP_FLAGS) & TCP_CWR) != 0;
    }

    /**
     * Finishes a checksum that holds just the sum of the pseudo-header, which is how a sender leaves it for its adapter.
     * A right checksum that happens to look so comes out the same, and any other is left for the receiver to judge.
     */
    static boolean finishChecksumIfUnfinished(Message frame) {
        int protocol = transport(frame);
        if (protocol == 0) {
            return false;
        }
        int start = transportStart(frame);
        int field = protocol == TCP ? TCP_CHECKSUM : UDP_CHECKSUM;
        int pseudoHeader = ~InternetChecksum.of(frame, ADDRESSES, 8, (long) protocol + end(frame) - start) & 0xffff;
        if (frame.getU16(start + field) != pseudoHeader) {
            return false;
        }
        frame.truncate(end(frame)).markChecksumUnfinished(start, field).finishChecksum();
        return true;
    }

    private static int transportStart(Message frame) {
        return IP + (frame.getU8(IP) & 0xf) * 4;
    }

    private static int end(Message frame) {
        return IP + frame.getU16(TOTAL_LENGTH);
    }
}
