package io.pixstack.dsr.internal.cache;

import io.pixstack.api.address.Address;
import io.pixstack.api.util.RecentMap;
import io.pixstack.dsr.ForwardedRequestTable;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;

/** Keeps the last few requests of each recent initiator, so that a noisy initiator displaces only its own. */
public final class RecentForwardedRequests<A extends Address> implements ForwardedRequestTable<A> {
    private final Map<A, Map<Request<A>, Integer>> byInitiator;
    private final IntSupplier requestsEach;

    public RecentForwardedRequests(IntSupplier initiators, IntSupplier requestsEach) {
        this.byInitiator = new RecentMap<>(initiators);
        this.requestsEach = requestsEach;
    }

    @Override
    public int heard(Request<A> request) {
        Map<Request<A>, Integer> copies =
                byInitiator.computeIfAbsent(request.initiator(), unused -> new RecentMap<>(requestsEach));
        int count = Math.min(copies.getOrDefault(request, 0), Integer.MAX_VALUE - 1) + 1;
        copies.put(request, count);
        return count;
    }

    @Override
    public List<Request<A>> requests() {
        return byInitiator.values().stream()
                .flatMap(copies -> copies.keySet().stream())
                .toList();
    }
}
