package io.pixstack.dsr;

import io.pixstack.api.address.Address;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntSupplier;

/** Forgets the target that was asked for longest ago. */
final class RecentInitiatedRequests<A extends Address> implements InitiatedRequestTable<A> {
    private final Map<A, Entry<A>> entries;

    RecentInitiatedRequests(IntSupplier targets) {
        entries = new RecentMap<>(targets);
    }

    @Override
    public Optional<Entry<A>> find(A target) {
        return Optional.ofNullable(entries.get(target));
    }

    @Override
    public void put(Entry<A> entry) {
        entries.put(entry.target(), entry);
    }

    @Override
    public void remove(A target) {
        entries.remove(target);
    }

    @Override
    public List<Entry<A>> entries() {
        return List.copyOf(entries.values());
    }
}
