package io.pixstack.ax25.internal.connected;

import io.pixstack.api.Message;
import io.pixstack.ax25.internal.AX25Header;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What stands before an AX.25 frame in a DSR packet. AX.25 assumes that frames keep their order and that an old link's
 * frames are gone, and a mesh promises neither.
 *
 * @param call the caller's number for the link, counted from a random start
 * @param answer the called station's, or 0 in a call and in its refusal. A call may be accepted twice, by two stations or by
 *     one that has restarted
 * @param serial counts the sender's frames on this link from 1, modulo 65536
 * @param echo the highest serial that the sender has received, or 0
 */
public record MeshHeader(int flags, int call, int answer, int serial, int echo) {
    /** DSR's next header. After AX.25's escape, the next byte names the protocol. */
    public static final int PID = AX25Header.PID_ESCAPE;

    static final int LENGTH = 12;

    /** In a DM: this station does not serve the callsign, though another may. */
    static final int NOT_HERE = 1;

    /** In a call to the neighbours: a plain call follows, which will draw any refusal. */
    static final int PLAIN_FOLLOWS = 2;

    private static final int PROTOCOL = 0x4c;

    public static boolean starts(Message packet) {
        return packet.length() > 0 && packet.getU8(0) == PROTOCOL;
    }

    /** Removes the header from the front of a packet. Returns null if it has none. */
    public static @Nullable MeshHeader read(Message packet) {
        if (packet.length() < LENGTH || !starts(packet)) {
            return null;
        }
        MeshHeader header = new MeshHeader(
                packet.getU8(1), packet.getInt(2), packet.getU16(6), packet.getU16(8), packet.getU16(10));
        packet.pop(LENGTH);
        return header;
    }

    Message pushOnto(Message frame) {
        return frame.push(LENGTH)
                .setU8(0, PROTOCOL)
                .setU8(1, flags)
                .setInt(2, call)
                .setU16(6, answer)
                .setU16(8, serial)
                .setU16(10, echo);
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "link %08x.%04x serial %d echo %d", call, answer, serial, echo)
                + (has(NOT_HERE) ? " not here" : "");
    }

    boolean has(int flag) {
        return (flags & flag) != 0;
    }
}
