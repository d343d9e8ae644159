package io.pixstack.dsr;

import io.pixstack.api.Priority;
import io.pixstack.api.address.Address;
import java.util.ArrayList;
import java.util.List;

/** Sends routing packets first, and keeps some room for them that data cannot take. */
final class PriorityRetransmissionBuffer<A extends Address> implements RetransmissionBuffer<A> {
    private static final int CAPACITY = 50;
    private static final int RESERVED = 16;

    private final List<DSRPacket<A>> packets = new ArrayList<>();

    @Override
    public boolean add(DSRPacket<A> packet) {
        if (packets.size() >= CAPACITY + (packet.priority() == Priority.DATA ? 0 : RESERVED)) {
            return false;
        }
        int at = packets.size();
        while (at > 0 && packets.get(at - 1).priority().compareTo(packet.priority()) > 0) {
            at--;
        }
        packets.add(at, packet);
        return true;
    }

    @Override
    public void remove(DSRPacket<A> packet) {
        packets.remove(packet);
    }

    @Override
    public List<DSRPacket<A>> packets() {
        return List.copyOf(packets);
    }
}
