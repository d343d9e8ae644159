package io.pixstack.lnx.internal.console;

import io.pixstack.api.NetworkStack;
import io.pixstack.api.Protocol;
import io.pixstack.api.Route;
import io.pixstack.api.RouteOrigin;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.InterfaceAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/** A node's state, in the columns of the course's reference nodes. */
final class CourseTables {
    /** A row of generation 3's routes. */
    private record HostRoute(String destination, IPv4Address next, int cost) {}

    private final NetworkStack stack;

    CourseTables(NetworkStack stack) {
        this.stack = stack;
    }

    /** Generation 3's {@code li}. The port is the neighbour's. */
    List<String> links() {
        List<String> lines = new ArrayList<>(List.of("id state        local          remote   port"));
        for (StackInterface each : stack.interfaces()) {
            Optional<Map.Entry<IPv4Address, String>> peer =
                    neighborsOn(each.link()).entrySet().stream().findFirst();
            lines.add(format(
                    "%2d %s %15s %15s %6s",
                    lines.size() - 1,
                    each.isUp() ? "up" : "dn",
                    each.address().map(own -> own.address().toString()).orElse("-"),
                    peer.map(row -> row.getKey().toString()).orElse("-"),
                    peer.map(row -> row.getValue().replaceFirst(".*:", "")).orElse("-")));
        }
        return lines;
    }

    /** Generation 3's {@code lr}, in which the node's own addresses cost 0 and its neighbours' cost 1. */
    List<String> hostRoutes() {
        Map<IPv4Prefix, HostRoute> rows = new TreeMap<>();
        for (Route route : stack.routes().all()) {
            IPv4Prefix to = route.prefix();
            rows.put(
                    to,
                    new HostRoute(
                            to.length() == 32 ? to.network().toString() : to.toString(),
                            Objects.requireNonNullElse(route.gateway(), to.network()),
                            route.gateway() == null ? 1 : route.metric()));
        }
        stack.interfaces().stream()
                .filter(StackInterface::isUp)
                .flatMap(each -> each.address().stream())
                .map(InterfaceAddress::address)
                .forEach(own -> rows.put(new IPv4Prefix(own, 32), new HostRoute(own.toString(), own, 0)));
        List<String> lines = new ArrayList<>(List.of("           dest            next cost"));
        rows.values().forEach(row -> lines.add(format("%15s\t%15s\t%4d", row.destination(), row.next(), row.cost())));
        return lines;
    }

    /** Generation 4's {@code li}. */
    List<String> interfaces() {
        String layout = "%4s %12s %4s";
        List<String> lines = new ArrayList<>(List.of(format(layout, "Name", "Addr/Prefix", "State")));
        stack.interfaces()
                .forEach(each -> lines.add(format(
                        layout,
                        each.name(),
                        each.address().map(Object::toString).orElse("-"),
                        each.isUp() ? "up" : "down")));
        return lines;
    }

    /** Generation 4's {@code ln}. */
    List<String> neighbors() {
        String layout = "%4s %12s %16s";
        List<String> lines = new ArrayList<>(List.of(format(layout, "Iface", "VIP", "UDPAddr")));
        stack.interfaces().stream().filter(StackInterface::isUp).forEach(each -> neighborsOn(each.link())
                .forEach((address, socket) -> lines.add(format(layout, each.name(), address, socket))));
        return lines;
    }

    /** Generation 4's {@code lr}. */
    List<String> prefixRoutes() {
        String layout = "%s %12s %10s %4s";
        List<String> lines = new ArrayList<>(List.of(format(layout, "T", "Prefix", "Next hop", "Cost")));
        for (Route route : stack.routes().all()) {
            lines.add(format(
                    layout,
                    route.origin().equals(RouteOrigin.CONNECTED)
                            ? "L"
                            : route.origin().name().substring(0, 1).toUpperCase(Locale.ROOT),
                    route.prefix(),
                    route.gateway() == null ? "LOCAL:" + route.via().name() : route.gateway(),
                    route.metric()));
        }
        return lines;
    }

    private static <A extends Address> Map<IPv4Address, String> neighborsOn(Protocol<A> link) {
        Map<IPv4Address, String> sorted = new TreeMap<>();
        link.xControl(link.addressType().ipv4Neighbors())
                .ifPresent(table -> table.forEach((address, socket) -> sorted.put(address, socket.toString())));
        return sorted;
    }

    private static String format(String layout, Object... cells) {
        return String.format(Locale.ROOT, layout, cells);
    }
}
