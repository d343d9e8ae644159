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
final class Routing {
    private static final long FIRST_HOLD = 50_000_000;
    private static final long LONGEST_HOLD = 2 * Database.SECOND;

    private final Area area;
    private final RouteTable.Source source;
    private final Timer timer;
    private final Counter computations;
    private Map<IPv4Prefix, RouteCalculation.Way> offered = Map.of();
    private long hold;
    private long computedAt;

    Routing(Area area, RouteTable routes) {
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
            // Even with no hold it waits its turn behind the flooding, which the other routers need first.
            timer.start(Duration.ofNanos(Math.max(1_000_000, hold - quiet)));
        }
    }

    /** Returns how many routes it found. */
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
        Map<IPv4Prefix, RouteCalculation.Way> before = offered;
        AreaMap map = new AreaMap(area);
        for (OSPFInterface link : area.interfaces) {
            link.neighbors().forEach(neighbor -> neighbor.setReached(map.joins(neighbor.routerId)));
        }
        offered = RouteCalculation.routes(area, map);
        offered.forEach((prefix, way) -> {
            if (!way.equals(before.get(prefix))) {
                source.offer(
                        prefix, new IPv4Address(way.hop().gateway()), way.hop().link().via, way.metric());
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
