package io.pixstack.ax25.internal.connected;

import io.pixstack.api.Message;
import io.pixstack.ax25.connected.AX25Link;
import io.pixstack.ax25.connected.AX25Link.Packet;
import io.pixstack.ax25.internal.AX25Header;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Joins the segments of a link's packets (section 6.6). Some stations send them on 2.0 links too. */
final class Reassembler {
    private final Consumer<Packet> packets;
    private @Nullable Packet partial;
    private int following;

    Reassembler(Consumer<Packet> packets) {
        this.packets = packets;
    }

    boolean isInsidePacket() {
        return partial != null;
    }

    /** Takes the next I frame's contents, and keeps them. Returns false if they break a series of segments. */
    boolean accept(int pid, Message data) {
        if (pid != AX25Header.PID_SEGMENT) {
            packets.accept(new Packet(pid, data));
            return true;
        }
        if (data.length() == 0) {
            return false;
        }
        int header = data.getU8(0);
        Packet packet = partial;
        if (packet == null && header >= SendQueue.FIRST_SEGMENT && data.length() >= 2) {
            packet = new Packet(data.getU8(1), data.pop(2));
        } else if (packet != null && header == following - 1) {
            packet.data().append(data.pop(1).toBytes());
        } else {
            return false;
        }
        following = header & ~SendQueue.FIRST_SEGMENT;
        partial = following == 0 ? null : packet;
        if (following == 0) {
            packets.accept(packet);
        } else if (packet.data().length() > AX25Link.LONGEST_PACKET) {
            // Text has no boundaries to keep, so it goes on in parts. Any other packet this long cannot be delivered.
            if (packet.pid() != AX25Link.TEXT) {
                return false;
            }
            partial = new Packet(packet.pid(), Message.allocate(0));
            packets.accept(packet);
        }
        return true;
    }
}
