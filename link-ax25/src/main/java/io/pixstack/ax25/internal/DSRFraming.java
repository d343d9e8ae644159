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
    /** The Next Header of a packet without a payload (RFC 4728, 6.1). Any other value is the payload's PID. */
    public static final int NO_NEXT_HEADER = 59;

    public static final int MOST_HOP_LIMIT = 0x7f;
    public static final int EXTRA_LENGTH = 2;
    public static final int FIXED_LENGTH = 4 + EXTRA_LENGTH;

    /** In a burst, whose frames name only the two neighbours, the packet's own ends come first. */
    public static final int ENDS_LENGTH = 14;

    private static final int HOP_LIMIT_SHIFT = 16;
    private static final int PACKET_NUMBER = 4;

    private DSRFraming() {}

    /** Turns RFC 4728's header, at the front of a message, into the AX.25 form. */
    public static Message add(CarrierHeader<Callsign> header, Message message) {
        int fixed = message.getInt(0) | (Math.min(header.hopLimit(), MOST_HOP_LIMIT) << HOP_LIMIT_SHIFT);
        return message.push(EXTRA_LENGTH).setInt(0, fixed).setU16(PACKET_NUMBER, header.packetNumber());
    }

    /** Turns RFC 4728's header into the form that it has in a burst. */
    public static Message addWithEnds(CarrierHeader<Callsign> header, Message message) {
        add(header, message).push(ENDS_LENGTH);
        Callsign.TYPE.write(header.source(), message, 0);
        Callsign.TYPE.write(header.destination(), message, ENDS_LENGTH / 2);
        return message;
    }

    /** Undoes {@link #addWithEnds} in a message of at least {@link #ENDS_LENGTH} and {@link #FIXED_LENGTH} bytes. */
    public static CarrierHeader<Callsign> removeWithEnds(Message message) {
        Callsign source = Callsign.TYPE.read(message, 0);
        Callsign destination = Callsign.TYPE.read(message, ENDS_LENGTH / 2);
        return remove(source, destination, message.pop(ENDS_LENGTH));
    }

    /** Undoes {@link #add} in a message of at least {@link #FIXED_LENGTH} bytes. */
    public static CarrierHeader<Callsign> remove(AX25Header frame, Message message) {
        return remove(frame.source(), frame.destination(), message);
    }

    /** Returns the PID of the payload in a message that starts with RFC 4728's header. */
    public static int nextHeader(Message message) {
        return message.getU8(0);
    }

    public static int payloadOffset(Message message) {
        return FIXED_LENGTH - EXTRA_LENGTH + message.getU16(2);
    }

    private static CarrierHeader<Callsign> remove(Callsign source, Callsign destination, Message message) {
        int fixed = message.getInt(0);
        int number = message.getU16(PACKET_NUMBER);
        message.pop(EXTRA_LENGTH).setInt(0, fixed & ~(MOST_HOP_LIMIT << HOP_LIMIT_SHIFT));
        return new CarrierHeader<>(source, destination, (fixed >>> HOP_LIMIT_SHIFT) & MOST_HOP_LIMIT, number, 0);
    }
}
