package io.pixstack.ax25.internal;

import io.pixstack.api.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The header of one piece of a mesh packet that is not IP.
 *
 * @param pid the whole packet's
 * @param check the whole packet's CRC-32, so that pieces of different packets are never taken for one
 */
public record MeshSegment(int pid, int index, int count, int check) {
    /** As DSR's next header. Between neighbours the same number marks the reliable hop. */
    public static final int PID = AX25Header.PID_ARQ;

    private static final int LENGTH = 7;

    /** Returns the pieces, each with its header, or none if there would be too many. */
    public static List<Message> cut(int pid, Message payload, int room) {
        int size = room - LENGTH;
        int count = size <= 0 ? 0 : (payload.length() + size - 1) / size;
        int check = checkOf(payload);
        List<Message> segments = new ArrayList<>();
        for (int index = 0; index < count && count <= 0xff; index++) {
            segments.add(payload.copy(index * size, Math.min(size, payload.length() - index * size))
                    .push(LENGTH)
                    .setU8(0, pid)
                    .setU8(1, index)
                    .setU8(2, count)
                    .setInt(3, check));
        }
        return segments;
    }

    /** Removes the header from the front of a message. Returns null if it is no such header. */
    public static @Nullable MeshSegment read(Message in) {
        if (in.length() <= LENGTH || in.getU8(1) >= in.getU8(2)) {
            return null;
        }
        MeshSegment segment = new MeshSegment(in.getU8(0), in.getU8(1), in.getU8(2), in.getInt(3));
        in.pop(LENGTH);
        return segment;
    }

    public static int checkOf(Message packet) {
        CRC32 crc = new CRC32();
        crc.update(packet.toBytes());
        return (int) crc.getValue();
    }
}
