package io.pixstack.dsr.internal.cache;

import io.pixstack.api.address.Address;
import io.pixstack.dsr.internal.wire.Packet;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * When full, drops the oldest packet of the destination with the most packets, so that one dead target cannot fill the
 * buffer.
 */
public final class FairSendBuffer<A extends Address> implements PacketBuffer<A> {
    private final int capacity;
    private final List<Packet<A>> packets = new ArrayList<>();

    public FairSendBuffer(int capacity) {
        this.capacity = capacity;
    }

    @Override
    public Optional<Packet<A>> add(Packet<A> packet) {
        packets.add(packet);
        if (packets.size() <= capacity) {
            return Optional.empty();
        }
        Packet<A> victim = Packet.largestGroup(packets, Packet::destination).get(0);
        packets.remove(victim);
        return Optional.of(victim);
    }

    @Override
    public void remove(Packet<A> packet) {
        packets.remove(packet);
    }

    @Override
    public List<Packet<A>> packets() {
        return List.copyOf(packets);
    }
}
