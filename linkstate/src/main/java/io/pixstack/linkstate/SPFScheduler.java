package io.pixstack.linkstate;

import io.pixstack.api.Counter;
import io.pixstack.api.RouteOrigin;
import io.pixstack.api.RouteTable;
import io.pixstack.api.Timer;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import java.time.Duration;
import java.util.Map;

/** Computes the routes when something has changed: at once after a quiet time, and ever more seldom under churn. */
final class SPFScheduler {
    private static final long FIRST_HOLD = 50_000_000;
    private static final long LONGEST_HOLD = 2 * Database.SECOND;

    private final Area area;
    private final RouteTable.Source source;
    private final Timer timer;
    private final Counter computations;
    private Map<IPv4Prefix, RouteCalculation.Path> offered = Map.of();
    private long hold;
    private long computedAt;

    SPFScheduler(Area area, RouteTable routes) {
        this.area = area;
        source = routes.newSource(RouteOrigin.OSPF);
        timer = area.context.timer(this::compute);
        computations = area.context.counter("route-computations");
        computedAt = area.context.nanoTime();
    }

    void schedule() {
        if (!timer.isRunning()) {
            long quiet = area.context.nanoTime() - computedAt;
            hold = quiet > 2 * hold + FIRST_HOLD * 10 ? 0 : Math.min(LONGEST_HOLD, Math.max(FIRST_HOLD, 2 * hold));
            // Wait at least a millisecond, so that flooding goes first: the other routers are waiting for it.
            timer.start(Duration.ofNanos(Math.max(1_000_000, hold - quiet)));
        }
    }

    /** Computes the routes at once, and returns how many there are. */
    int computeNow() {
        timer.cancel();
        compute();
        return offered.size();
    }

    void close() {
        timer.cancel();
        source.close();
    }

    private void compute() {
        computations.increment();
        Map<IPv4Prefix, RouteCalculation.Path> before = offered;
        AreaMap map = new AreaMap(area);
        for (OSPFInterface link : area.interfaces) {
            link.neighbors().forEach(neighbor -> neighbor.setReached(map.joins(neighbor.routerId)));
        }
        offered = RouteCalculation.routes(area, map);
        offered.forEach((prefix, path) -> {
            if (!path.equals(before.get(prefix))) {
                source.offer(
                        prefix,
                        new IPv4Address(path.hop().gateway()),
                        path.hop().link().via,
                        path.metric());
            }
        });
        for (IPv4Prefix prefix : before.keySet()) {
            if (!offered.containsKey(prefix)) {
                source.withdraw(prefix);
            }
        }
        computedAt = area.context.nanoTime();
    }
}
