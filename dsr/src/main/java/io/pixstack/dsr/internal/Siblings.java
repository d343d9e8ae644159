package io.pixstack.dsr.internal;

import io.pixstack.api.address.Address;
import io.pixstack.dsr.internal.wire.Packet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** The modules on this node's other interfaces. They are neighbours on a perfect link (RFC 4728, section 8.4). */
public final class Siblings<A extends Address> {
    private final Map<A, Consumer<Packet<A>>> receivers = new LinkedHashMap<>();

    public void add(A address, Consumer<Packet<A>> receiver) {
        receivers.put(address, receiver);
    }

    public boolean contains(A address) {
        return receivers.containsKey(address);
    }

    public boolean isEmpty() {
        return receivers.isEmpty();
    }

    /** Hands a packet to its next hop if that is a sibling, and returns whether it is. */
    public boolean offer(Packet<A> packet) {
        Consumer<Packet<A>> receiver = receivers.get(packet.nextHop());
        if (receiver != null) {
            receiver.accept(packet);
        }
        return receiver != null;
    }

    public void broadcast(Packet<A> packet) {
        receivers.values().forEach(receiver -> receiver.accept(packet));
    }

    public void clear() {
        receivers.clear();
    }
}
