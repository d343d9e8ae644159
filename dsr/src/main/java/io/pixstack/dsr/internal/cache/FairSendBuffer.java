package io.pixstack.dsr.internal.cache;

import io.pixstack.api.address.Address;
import io.pixstack.dsr.internal.wire.Packet;
import java.util.Optional;

/** When full, drops the oldest packet of the busiest destination, so that one dead target cannot fill the buffer. */
public final class FairSendBuffer<A extends Address> extends ListBuffer<A> {
    private final int capacity;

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
}
