package io.pixstack.rip;

import io.pixstack.api.NetworkStack;
import io.pixstack.api.RouteOrigin;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.Options;
import io.pixstack.api.config.RoutingKey;
import io.pixstack.api.util.Text;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The options, checked against the stack and with their defaults worked out.
 *
 * @param peers the far ends of point-to-point links, in the dialects that route to addresses
 * @param neighbors the listed neighbours' addresses, as unsigned numbers, each with its index in the option
 */
record Settings(
        Options options,
        RIPDialect dialect,
        Duration update,
        Duration timeout,
        Duration garbage,
        Set<IPv4Prefix> peers,
        NavigableMap<Long, Integer> neighbors) {
    static Settings of(Options options, NetworkStack stack) {
        RIPDialect dialect = options.get(RIPProtocol.DIALECT);
        Duration update = options.find(RIPProtocol.UPDATE).orElse(Duration.ofSeconds(dialect.isStandard() ? 30 : 5));
        Duration timeout = options.find(RIPProtocol.TIMEOUT)
                .orElse(
                        dialect.isStandard()
                                ? update.multipliedBy(6)
                                : update.multipliedBy(12).dividedBy(5));
        if (timeout.compareTo(update) <= 0) {
            throw options.error(
                    RIPProtocol.TIMEOUT,
                    "routes would expire between updates; make the timeout longer than " + Text.duration(update));
        }
        Set<IPv4Prefix> peers = stack.interfaces().stream()
                .flatMap(each -> each.address().stream())
                .map(InterfaceAddress::prefix)
                .filter(prefix -> dialect.advertisesHosts() && prefix.length() == 32)
                .collect(Collectors.toSet());
        List<IPv4Address> listed = options.get(RIPProtocol.NEIGHBORS);
        NavigableMap<Long, Integer> neighbors = new TreeMap<>();
        for (int place = 0; place < listed.size(); place++) {
            neighbors.putIfAbsent(Integer.toUnsignedLong(listed.get(place).bits()), place);
        }
        Settings settings = new Settings(
                options,
                dialect,
                update,
                timeout,
                options.find(RIPProtocol.GARBAGE).orElse(update.multipliedBy(4)),
                peers,
                neighbors);
        settings.checkNames(
                RIPProtocol.INTERFACES, options.find(RIPProtocol.INTERFACES).orElse(List.of()), stack);
        settings.checkNames(RIPProtocol.PASSIVE, options.get(RIPProtocol.PASSIVE), stack);
        for (RoutingKey key : options.get(RIPProtocol.AUTHENTICATION)) {
            settings.checkNames(RIPProtocol.AUTHENTICATION, key.interfaces(), stack);
            if (!dialect.isStandard()) {
                throw options.error(
                        RIPProtocol.AUTHENTICATION, "only RIPv2 has authentication; remove this, or 'dialect'");
            }
        }
        Set<IPv4Address> reached = stack.interfaces().stream()
                .filter(settings::runsOn)
                .flatMap(each -> settings.neighborsOn(each).stream())
                .collect(Collectors.toSet());
        for (IPv4Address neighbor : listed) {
            if (!reached.contains(neighbor)) {
                throw options.error(
                        RIPProtocol.NEIGHBORS,
                        neighbor + " is on the network of none of RIP's interfaces; correct it or remove it");
            }
        }
        if (dialect.advertisesHosts()
                && options.get(RIPProtocol.ORIGINATE).stream().anyMatch(prefix -> prefix.length() != 32)) {
            throw options.error(
                    RIPProtocol.ORIGINATE, "this dialect carries single addresses only; write each as a /32");
        }
        return settings;
    }

    boolean runsOn(StackInterface candidate) {
        return candidate.address().isPresent()
                && (isPassive(candidate)
                        || options.find(RIPProtocol.INTERFACES)
                                .map(names -> names.contains(candidate.name()))
                                .orElse(true));
    }

    List<IPv4Address> neighborsOn(StackInterface via) {
        return via.address().map(InterfaceAddress::prefix).stream()
                .flatMap(prefix -> neighbors
                        .subMap(
                                Integer.toUnsignedLong(prefix.network().bits()),
                                true,
                                Integer.toUnsignedLong(prefix.network().bits() | ~prefix.mask()),
                                true)
                        .entrySet()
                        .stream())
                .sorted(Map.Entry.comparingByValue())
                .map(entry -> new IPv4Address(entry.getKey().intValue()))
                .toList();
    }

    boolean isPassive(StackInterface via) {
        return options.get(RIPProtocol.PASSIVE).contains(via.name());
    }

    List<RoutingKey> keysOn(StackInterface via) {
        return options.get(RIPProtocol.AUTHENTICATION).stream()
                .filter(key -> key.appliesTo(via))
                .toList();
    }

    boolean advertises(RouteOrigin origin) {
        return options.get(RIPProtocol.ADVERTISE).contains(origin.name());
    }

    boolean advertises(IPv4Prefix prefix) {
        return options.get(RIPProtocol.ADVERTISE_WITHIN).stream().anyMatch(allowed -> allowed.contains(prefix));
    }

    private void checkNames(Option<?> option, List<String> names, NetworkStack stack) {
        List<String> known =
                stack.interfaces().stream().map(StackInterface::name).toList();
        for (String name : names) {
            StackInterface named = stack.findInterface(name)
                    .orElseThrow(() -> options.error(
                            option, "there is no interface " + Text.quote(name) + "; " + Text.suggest(name, known)));
            if (named.address().isEmpty()) {
                throw options.error(option, "the interface " + Text.quote(name) + " carries no IP; give it an address");
            }
        }
    }
}
