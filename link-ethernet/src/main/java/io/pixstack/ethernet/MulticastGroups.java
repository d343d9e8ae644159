package io.pixstack.ethernet;

import io.pixstack.api.address.IPv4Address;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** The multicast addresses that a station receives. Thirty-two IPv4 groups share each, so joins are counted. */
final class MulticastGroups {
    private final Map<MACAddress, Integer> joins = new LinkedHashMap<>();
    private final Consumer<Set<MACAddress>> adapter;

    /** Tells {@code adapter} the whole set each time that it changes. */
    MulticastGroups(Consumer<Set<MACAddress>> adapter) {
        this.adapter = adapter;
    }

    boolean contains(MACAddress address) {
        return joins.containsKey(address);
    }

    boolean join(IPv4Address group) {
        if (joins.merge(MACAddress.ofGroup(group), 1, Integer::sum) == 1) {
            adapter.accept(new LinkedHashSet<>(joins.keySet()));
        }
        return true;
    }

    boolean leave(IPv4Address group) {
        MACAddress address = MACAddress.ofGroup(group);
        if (joins.remove(address, 1)) {
            adapter.accept(new LinkedHashSet<>(joins.keySet()));
        }
        return joins.computeIfPresent(address, (unused, count) -> count - 1) != null;
    }
}
