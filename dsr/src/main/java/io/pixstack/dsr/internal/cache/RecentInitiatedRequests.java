package io.pixstack.dsr.internal.cache;

import io.pixstack.api.address.Address;
import io.pixstack.api.util.RecentMap;
import io.pixstack.dsr.InitiatedRequestTable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntSupplier;

/** Forgets the target that was asked for longest ago. */
public final class RecentInitiatedRequests<A extends Address> implements InitiatedRequestTable<A> {
    private final Map<A, Entry<A>> entries;

    public RecentInitiatedRequests(IntSupplier targets) {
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
