package io.pixstack.api;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The routes that the operator has given. Of several to one prefix the first is used, until it fails (RFC 1122, 3.3.1). */
final class StaticRoutes {
    private record Way(IPv4Address gateway, StackInterface via) {}

    private final RouteTable table;
    private final Map<IPv4Prefix, List<Way>> ways = new LinkedHashMap<>();

    /** One for each place in the order, which is also its routes' metric. */
    private final List<RouteTable.Source> sources = new ArrayList<>();

    /** In the order of their failures. */
    private final List<IPv4Address> failed = new ArrayList<>();

    StaticRoutes(RouteTable table) {
        this.table = table;
        sources.add(table.newSource(RouteOrigin.STATIC));
    }

    /** @param backup whether it joins the routes that the prefix has, and does not replace them */
    void add(IPv4Prefix to, IPv4Address gateway, StackInterface via, boolean backup) {
        List<Way> known = ways.computeIfAbsent(to, unused -> new ArrayList<>());
        known.removeIf(way -> !backup || way.gateway.equals(gateway));
        known.add(new Way(gateway, via));
        offer(to, known);
    }

    boolean setFailed(IPv4Address gateway, boolean hasFailed) {
        Map<IPv4Prefix, List<Way>> affected = new LinkedHashMap<>(ways);
        affected.values()
                .removeIf(known -> known.size() < 2 || known.stream().noneMatch(way -> way.gateway.equals(gateway)));
        failed.remove(gateway);
        if (hasFailed && !affected.isEmpty()) {
            failed.add(gateway);
        }
        affected.forEach(this::offer);
        return !affected.isEmpty();
    }

    /** When all have failed they are tried in turn. */
    private void offer(IPv4Prefix to, List<Way> known) {
        List<Way> order = known.stream()
                .sorted(Comparator.comparingInt(way -> failed.indexOf(way.gateway)))
                .toList();
        while (sources.size() < order.size()) {
            sources.add(table.newSource(RouteOrigin.STATIC));
        }
        for (int place = 0; place < sources.size(); place++) {
            if (place < order.size()) {
                sources.get(place).offer(to, order.get(place).gateway, order.get(place).via, place);
            } else {
                sources.get(place).withdraw(to);
            }
        }
    }
}
