package io.pixstack.dsr.internal.cache;

import io.pixstack.api.Context;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.RecentMap;
import io.pixstack.dsr.GratuitousReplyTable;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Forgets each short cut after its time, or the oldest when full. */
public final class RecentGratuitousReplies<A extends Address> implements GratuitousReplyTable<A> {
    private final Context context;
    private final Map<ShortCut<A>, Long> expiries = new RecentMap<>(() -> 64);

    public RecentGratuitousReplies(Context context) {
        this.context = context;
    }

    @Override
    public boolean add(ShortCut<A> shortCut, Duration holdoff) {
        expire();
        return expiries.putIfAbsent(shortCut, context.nanoTime() + holdoff.toNanos()) == null;
    }

    @Override
    public List<ShortCut<A>> shortCuts() {
        expire();
        return List.copyOf(expiries.keySet());
    }

    private void expire() {
        expiries.values().removeIf(expiry -> expiry - context.nanoTime() <= 0);
    }
}
