package io.pixstack.dsr;

import io.pixstack.api.address.Address;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntSupplier;

/**
 * Sends routing packets first. When full, it leaves out the last packet for the neighbour that has most, so that one
 * dead neighbour cannot fill it.
 */
final class PriorityRetransmissionBuffer<A extends Address> implements RetransmissionBuffer<A> {
    private final IntSupplier capacity;
    private final List<DSRPacket<A>> packets = new ArrayList<>();

    PriorityRetransmissionBuffer(IntSupplier capacity) {
        this.capacity = capacity;
    }

    @Override
    public Optional<DSRPacket<A>> add(DSRPacket<A> packet) {
        int at = packets.size();
        while (at > 0 && packets.get(at - 1).priority().compareTo(packet.priority()) > 0) {
            at--;
        }
        packets.add(at, packet);
        if (packets.size() <= capacity.getAsInt()) {
            return Optional.empty();
        }
        DSRPacket<A> victim = Paths.last(DSRPacket.largestGroup(packets, DSRPacket::nextHop));
        packets.remove(victim);
        return Optional.of(victim);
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
