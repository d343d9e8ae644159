package io.pixstack.dsr;

import io.pixstack.api.address.Address;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
        Map<A, Integer> counts = new HashMap<>();
        packets.forEach(each -> counts.merge(each.destination(), 1, Integer::sum));
        int most = Collections.max(counts.values());
        Optional<DSRPacket<A>> victim = packets.stream()
                .filter(each -> counts.getOrDefault(each.destination(), 0) == most)
                .findFirst();
        victim.ifPresent(packets::remove);
        return victim;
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
