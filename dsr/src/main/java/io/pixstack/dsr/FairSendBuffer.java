package io.pixstack.dsr;

import io.pixstack.api.address.Address;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** When full, drops the oldest packet for the destination that has most, so that one dead target cannot fill it. */
final class FairSendBuffer<A extends Address> implements SendBuffer<A> {
    private static final int CAPACITY = 64;

    private final List<DSRPacket<A>> packets = new ArrayList<>();

    @Override
    public Optional<DSRPacket<A>> add(DSRPacket<A> packet) {
        packets.add(packet);
        if (packets.size() <= CAPACITY) {
            return Optional.empty();
        }
        DSRPacket<A> victim =
                DSRPacket.largestGroup(packets, DSRPacket::destination).get(0);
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
