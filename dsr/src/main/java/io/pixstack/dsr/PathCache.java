package io.pixstack.dsr;

import io.pixstack.api.Context;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.RecentMap;
import io.pixstack.dsr.InitiatedRequestTable.Entry;
import io.pixstack.dsr.internal.wire.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A route cache that keeps whole paths from this node. It gives the shortest, and of equals the one last heard of. */
public final class PathCache<A extends Address> implements RouteCache<A> {
    private static final int CAPACITY = 256;

    private final Context context;
    private final A home;
    /** Each path with the time at which it expires, the one last heard of at the end. */
    private final Map<Path<A>, Long> paths = RecentMap.byArrival(CAPACITY);

    public PathCache(Context context, A home) {
        this.context = context;
        this.home = home;
    }

    @Override
    public void add(List<A> path, Duration lifetime) {
        int start = path.indexOf(home);
        if (start < 0 || start == path.size() - 1) {
            return;
        }
        Path<A> onward = Path.copyOf(path).subList(start, path.size());
        paths.remove(onward);
        paths.put(onward, context.nanoTime() + lifetime.toNanos());
    }

    @Override
    public void removeLink(A from, A to) {
        Map<Path<A>, Long> before = new LinkedHashMap<>(paths);
        paths.clear();
        before.forEach((path, expiry) -> {
            int link = path.indexOfLink(from, to);
            if (link != 0) {
                paths.merge(link < 0 ? path : path.subList(0, link + 1), expiry, Math::max);
            }
        });
    }

    @Override
    public Optional<List<A>> find(A destination, int maxHops) {
        expire();
        Path<A> best = null;
        int bestHops = maxHops;
        for (Path<A> path : paths.keySet()) {
            int hops = path.indexOf(destination);
            if (hops > 0 && hops <= bestHops) {
                best = path;
                bestHops = hops;
            }
        }
        return best == null ? Optional.empty() : Optional.of(best.subList(0, bestHops + 1));
    }

    @Override
    public List<Entry<A>> entries() {
        expire();
        return paths.entrySet().stream()
                .map(path -> new Entry<>(path.getKey(), Duration.ofNanos(path.getValue() - context.nanoTime())))
                .toList();
    }

    @Override
    public RouteCache<A> snapshot() {
        PathCache<A> copy = new PathCache<>(context, home);
        copy.paths.putAll(paths);
        return copy;
    }

    private void expire() {
        long now = context.nanoTime();
        paths.values().removeIf(expiry -> expiry - now <= 0);
    }
}
