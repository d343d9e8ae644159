package io.pixstack.api;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The routes that the operator has given. Of several to one prefix the first is used, until it fails (RFC 1122, 3.3.1). */
final class StaticRoutes implements InterfaceListener {
    private record NextHop(IPv4Address gateway, StackInterface via) {
        boolean isNeighbor() {
            return via.isOnLink(gateway)
                    && !via.address().orElseThrow().address().equals(gateway);
        }
    }

    private final RouteTable table;
    private final Map<IPv4Prefix, List<NextHop>> nextHops = new LinkedHashMap<>();

    /** One for each place in the order, which is also its routes' metric. */
    private final List<RouteTable.Source> sources = new ArrayList<>();

    /** For each gateway, the prefixes that have had a route through it and also through another. */
    private final Map<IPv4Address, Set<IPv4Prefix>> choices = new HashMap<>();

    /** In the order of their failures. */
    private final List<IPv4Address> failed = new ArrayList<>();

    StaticRoutes(RouteTable table) {
        this.table = table;
        sources.add(table.newSource(RouteOrigin.STATIC));
    }

    /** @param backup whether it joins the routes that the prefix has, and does not replace them */
    void add(IPv4Prefix to, IPv4Address gateway, StackInterface via, boolean backup) {
        List<NextHop> known = nextHops.computeIfAbsent(to, unused -> new ArrayList<>());
        known.removeIf(hop -> !backup || hop.gateway.equals(gateway));
        known.add(new NextHop(gateway, via));
        noteChoices(to, known);
        offer(to, known);
    }

    /** Gives a prefix exactly these gateways, each with its interface, in the map's order. */
    void set(IPv4Prefix to, Map<IPv4Address, StackInterface> gateways) {
        List<NextHop> wanted = new ArrayList<>();
        gateways.forEach((gateway, via) -> wanted.add(new NextHop(gateway, via)));
        choices.values().forEach(prefixes -> prefixes.remove(to));
        noteChoices(to, wanted);
        choices.values().removeIf(Set::isEmpty);
        failed.retainAll(choices.keySet());
        nextHops.put(to, wanted);
        offer(to, wanted);
        nextHops.remove(to, List.of());
    }

    boolean setFailed(IPv4Address gateway, boolean hasFailed) {
        Set<IPv4Prefix> affected = choices.getOrDefault(gateway, Set.of());
        List<IPv4Address> before = List.copyOf(failed);
        failed.remove(gateway);
        if (hasFailed && !affected.isEmpty()) {
            failed.add(gateway);
        }
        if (!failed.equals(before)) {
            List.copyOf(affected).forEach(to -> offer(to, requireNonNull(nextHops.get(to))));
        }
        return !affected.isEmpty();
    }

    /** A route rests while its gateway is outside its interface's network. */
    @Override
    public void addressChanged(StackInterface changed) {
        nextHops.forEach(this::offer);
    }

    private void noteChoices(IPv4Prefix to, List<NextHop> known) {
        if (known.size() > 1) {
            known.forEach(hop -> choices.computeIfAbsent(hop.gateway, unused -> new LinkedHashSet<>())
                    .add(to));
        }
    }

    /** When all have failed they are tried in turn. */
    private void offer(IPv4Prefix to, List<NextHop> known) {
        List<NextHop> order = known.stream()
                .filter(NextHop::isNeighbor)
                .sorted(Comparator.comparingInt(hop -> failed.indexOf(hop.gateway)))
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
