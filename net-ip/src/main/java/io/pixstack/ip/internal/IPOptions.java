package io.pixstack.ip.internal;

import io.pixstack.api.Message;
import java.util.function.IntPredicate;

/** The options of an IPv4 header (RFC 791, 3.1). The other methods need {@link #findFault} to have found no fault. */
public final class IPOptions {
    public static final int NO_FAULT = -1;

    private static final int END = 0;
    private static final int NO_OPERATION = 1;
    private static final int RECORD_ROUTE = 7;
    private static final int TIMESTAMP = 68;
    private static final int LOOSE_SOURCE_ROUTE = 131;
    private static final int STRICT_SOURCE_ROUTE = 137;

    private static final int LENGTH = 1;
    private static final int POINTER = 2;
    private static final int FLAGS = 3;

    private static final int TIMES_ONLY = 0;
    private static final int WITH_ADDRESSES = 1;
    private static final int PRESPECIFIED = 3;
    private static final int ONE_OVERFLOW = 0x10;
    private static final int MAX_OVERFLOWS = 0xf0;

    private IPOptions() {}

    /** Returns the offset of the first wrong byte, as a Parameter Problem points to it, or {@link #NO_FAULT}. */
    public static int findFault(Message packet) {
        int end = IPHeader.length(packet);
        for (int at = IPHeader.MIN_LENGTH; isOption(packet, at); at += size(packet, at)) {
            int type = packet.getU8(at);
            if (type == NO_OPERATION) {
                continue;
            }
            if (at + LENGTH == end) {
                return at;
            }
            if (size(packet, at) < 2 || at + size(packet, at) > end) {
                return at + LENGTH;
            }
            int fault =
                    switch (type) {
                        case RECORD_ROUTE, LOOSE_SOURCE_ROUTE, STRICT_SOURCE_ROUTE -> listFault(packet, at, 3, 4);
                        case TIMESTAMP -> timestampFault(packet, at);
                        default -> NO_FAULT;
                    };
            if (fault != NO_FAULT) {
                return fault;
            }
        }
        return NO_FAULT;
    }

    /** Returns whether the packet has a source route with hops still to visit. */
    public static boolean hasSourceRoute(Message packet) {
        for (int at = IPHeader.MIN_LENGTH; isOption(packet, at); at += size(packet, at)) {
            int type = packet.getU8(at);
            if ((type == LOOSE_SOURCE_ROUTE || type == STRICT_SOURCE_ROUTE) && !isFull(packet, at)) {
                return true;
            }
        }
        return false;
    }

    /**
     * Adds a router to the Record Route and Timestamp options. The caller then updates the checksum.
     *
     * @param time milliseconds since midnight UT
     * @param isOwn says whether an address is one of the router's
     */
    public static void stamp(Message packet, int address, int time, IntPredicate isOwn) {
        for (int at = IPHeader.MIN_LENGTH; isOption(packet, at); at += size(packet, at)) {
            int type = packet.getU8(at);
            if (type == RECORD_ROUTE && !isFull(packet, at)) {
                append(packet, at, address);
            } else if (type == TIMESTAMP) {
                int flags = packet.getU8(at + FLAGS);
                int kind = flags & 0xf;
                if (isFull(packet, at)) {
                    packet.setU8(at + FLAGS, kind == PRESPECIFIED ? flags : flags + ONE_OVERFLOW);
                } else if (kind == TIMES_ONLY) {
                    append(packet, at, time);
                } else if (kind == WITH_ADDRESSES || isOwn.test(packet.getInt(slot(packet, at)))) {
                    append(packet, at, kind == WITH_ADDRESSES ? address : packet.getInt(slot(packet, at)));
                    append(packet, at, time);
                }
            }
        }
    }

    private static int timestampFault(Message packet, int at) {
        if (size(packet, at) <= FLAGS) {
            return at + LENGTH;
        }
        int flags = packet.getU8(at + FLAGS);
        int kind = flags & 0xf;
        boolean known = kind == TIMES_ONLY || kind == WITH_ADDRESSES || kind == PRESPECIFIED;
        if (!known || (isFull(packet, at) && kind != PRESPECIFIED && flags >= MAX_OVERFLOWS)) {
            return at + FLAGS;
        }
        return listFault(packet, at, 4, kind == TIMES_ONLY ? 4 : 8);
    }

    /** Checks an option that has a pointer into a list: the list is full, or has room for a whole item. */
    private static int listFault(Message packet, int at, int fixedBytes, int itemBytes) {
        if (size(packet, at) < fixedBytes) {
            return at + LENGTH;
        }
        int pointer = packet.getU8(at + POINTER);
        boolean good = pointer > fixedBytes && (isFull(packet, at) || pointer - 1 + itemBytes <= size(packet, at));
        return good ? NO_FAULT : at + POINTER;
    }

    private static void append(Message packet, int at, int word) {
        packet.setInt(slot(packet, at), word).setU8(at + POINTER, packet.getU8(at + POINTER) + 4);
    }

    /** Returns the offset that an option's pointer names. Pointers count from one. */
    private static int slot(Message packet, int at) {
        return at + packet.getU8(at + POINTER) - 1;
    }

    private static boolean isFull(Message packet, int at) {
        return packet.getU8(at + POINTER) > size(packet, at);
    }

    private static boolean isOption(Message packet, int at) {
        return at < IPHeader.length(packet) && packet.getU8(at) != END;
    }

    private static int size(Message packet, int at) {
        return packet.getU8(at) == NO_OPERATION ? 1 : packet.getU8(at + LENGTH);
    }
}
