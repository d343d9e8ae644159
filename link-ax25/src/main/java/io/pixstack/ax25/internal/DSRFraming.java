package io.pixstack.ax25.internal;

import io.pixstack.api.Message;
import io.pixstack.ax25.Callsign;
import io.pixstack.dsr.CarrierHeader;

/**
 * The one way in which DSR's header differs over AX.25. A UI frame has no TTL and no Identification, so the fixed
 * header's reserved bits hold the hop limit, and a packet number follows it.
 */
public final class DSRFraming {
    public static final int DEFAULT_PID = 0xc9;
    public static final int MOST_HOP_LIMIT = 0x7f;
    public static final int EXTRA_LENGTH = 2;
    public static final int FIXED_LENGTH = 4 + EXTRA_LENGTH;

    private static final int HOP_LIMIT_SHIFT = 16;
    private static final int PACKET_NUMBER = 4;

    private DSRFraming() {}

    /** Turns RFC 4728's header, at the front of a message, into the AX.25 form. */
    public static Message add(CarrierHeader<Callsign> header, Message message) {
        int fixed = message.getInt(0) | (Math.min(header.hopLimit(), MOST_HOP_LIMIT) << HOP_LIMIT_SHIFT);
        return message.push(EXTRA_LENGTH).setInt(0, fixed).setU16(PACKET_NUMBER, header.packetNumber());
    }

    /** Undoes {@link #add} in a message of at least {@link #FIXED_LENGTH} bytes. */
    public static CarrierHeader<Callsign> remove(AX25Header frame, Message message) {
        int fixed = message.getInt(0);
        int number = message.getU16(PACKET_NUMBER);
        message.pop(EXTRA_LENGTH).setInt(0, fixed & ~(MOST_HOP_LIMIT << HOP_LIMIT_SHIFT));
        return new CarrierHeader<>(
                frame.source(), frame.destination(), (fixed >>> HOP_LIMIT_SHIFT) & MOST_HOP_LIMIT, number, 0);
    }
}
