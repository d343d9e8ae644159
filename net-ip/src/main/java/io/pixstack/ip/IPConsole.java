package io.pixstack.ip;

import io.pixstack.api.Context;
import io.pixstack.api.ControlTable;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Arguments;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.arp.Neighbor;
import io.pixstack.ip.internal.IPCommands;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Answers IP's console commands and its table. */
final class IPConsole {
    private final Context context;
    private final IPInterfaces interfaces;
    private final TextMessages text;
    private final EchoClients echoes;

    IPConsole(Context context, IPInterfaces interfaces, TextMessages text, EchoClients echoes) {
        this.context = context;
        this.interfaces = interfaces;
        this.text = text;
        this.echoes = echoes;
    }

    void addTo(ControlTable controls) {
        controls.handle(IPCommands.PING.run(), this::ping)
                .handle(IPCommands.TRACEROUTE.run(), this::traceroute)
                .handle(IPCommands.LIST_NEIGHBORS.run(), this::listNeighbors)
                .handle(IPCommands.SEND.run(), text::send)
                .answer(IPCommands.ARP.rows(), this::arpRows)
                .answer(IPCommands.NEIGHBORS.rows(), this::neighborRows);
    }

    private CompletableFuture<Boolean> ping(Invocation console) {
        Arguments<IPv4Address> arguments = new Arguments<>(
                IPCommands.PING, console, IPv4Address.TYPE, "--count", "--size", "--interval", "--timeout");
        requireHost(arguments.address());
        return new Ping(context, echoes, console, arguments).start();
    }

    private CompletableFuture<Boolean> traceroute(Invocation console) {
        Arguments<IPv4Address> arguments =
                new Arguments<>(IPCommands.TRACEROUTE, console, IPv4Address.TYPE, "--max-hops", "--timeout");
        requireHost(arguments.address());
        return new Traceroute(context, echoes, console, arguments).start();
    }

    private void requireHost(IPv4Address address) {
        if (!interfaces.isHost(address.bits())) {
            throw new BadInputException(address + " is not the address of one host; name a single node");
        }
    }

    private CompletableFuture<Boolean> listNeighbors(Invocation console) {
        if (!console.arguments().isEmpty()) {
            throw Arguments.usage(IPCommands.LIST_NEIGHBORS, "ln takes no arguments");
        }
        console.println(String.format(Locale.ROOT, "%-10s %-16s %s", "interface", "address", "link-address"));
        neighborRows().forEach(row -> console.println(String.format(Locale.ROOT, "%-10s %-16s %s", row.toArray())));
        return CompletableFuture.completedFuture(true);
    }

    private List<List<Object>> neighborRows() {
        List<List<Object>> rows = new ArrayList<>();
        for (IPInterface<?> each : interfaces.all()) {
            if (each.owner().isUp()) {
                each.nextHops()
                        .stations()
                        .forEach((address, station) ->
                                rows.add(List.of(each.owner().name(), address, station)));
            }
        }
        return rows;
    }

    private List<List<Object>> arpRows() {
        List<List<Object>> rows = new ArrayList<>();
        for (IPInterface<?> each : interfaces.all()) {
            for (Neighbor<IPv4Address, ?> neighbor : sortedNeighbors(each)) {
                String name = each.owner().name();
                Optional<? extends Address> station = neighbor.linkAddress();
                String state = neighbor.asking() ? "checking" : "known";
                Duration left = Duration.ofSeconds(neighbor.expiresIn().toSeconds());
                rows.add(
                        station.isPresent()
                                ? List.of(name, neighbor.address(), station.get(), state, left)
                                : List.of(name, neighbor.address(), "-", "asking", "-"));
            }
        }
        return rows;
    }

    private static <L extends Address> List<Neighbor<IPv4Address, L>> sortedNeighbors(IPInterface<L> on) {
        return on.nextHops().neighbors().stream()
                .sorted(Comparator.comparing(Neighbor::address))
                .toList();
    }
}
