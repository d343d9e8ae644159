package io.pixstack.node.lab.internal;

import io.pixstack.api.RouteTable;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import io.pixstack.node.NodeDirectory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A lab's nodes, by name and by address. */
final class Stations {
    private final Map<String, Station> byName = new LinkedHashMap<>();
    private final Map<String, List<Address>> addresses = new HashMap<>();
    private final Map<Address, Station> byAddress = new HashMap<>();
    private final Consumer<String> warnings;

    Stations(Consumer<String> warnings) {
        this.warnings = warnings;
    }

    void add(Station station) {
        Location location = station.spec().location();
        if (byName.putIfAbsent(station.name(), station) != null) {
            throw new BadInputException(
                    location, "two nodes are named " + Text.quote(station.name()) + "; give each a name of its own");
        }
        List<Address> own = station.node().addresses();
        addresses.put(station.name(), own);
        for (Address address : own) {
            Station first = byAddress.putIfAbsent(address, station);
            if (first != null && address.isUnicast()) {
                warnings.accept(AddressClashes.warning(first.name(), station.spec(), address));
            }
        }
    }

    List<Station> all() {
        return List.copyOf(byName.values());
    }

    /** Returns the station with this name or address, or refuses with the nearest name. */
    Station get(String word) {
        Station named = byName.get(word);
        if (named != null) {
            return named;
        }
        return byName.values().stream()
                .filter(station -> addressWritten(station, word).isPresent())
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "unknown node " + Text.quote(word) + "; " + Text.suggest(word, byName.keySet())));
    }

    /** Returns the address of a station that a word spells, unless the word is its name. */
    Optional<Address> addressWritten(Station station, String word) {
        return addressesOf(station)
                .filter(address ->
                        !word.equals(station.name()) && address.toString().equalsIgnoreCase(word))
                .findFirst();
    }

    /** Returns the name of the node that has an address, or else the address. */
    String describe(Address address) {
        Station station = byAddress.get(address);
        return station == null ? address.toString() : station.name();
    }

    /**
     * Returns the addresses at which one station might reach another, best first. They are of the same kind as {@code
     * usual}, which is the only one if there is no route to any.
     */
    List<Address> ways(Station from, Station to, Address usual) {
        if (!(usual instanceof IPv4Address first)) {
            return List.of(usual);
        }
        RouteTable routes = from.node().stack().routes();
        List<Address> routed = new ArrayList<>(2);
        if (routes.lookup(first.bits()) != null) {
            routed.add(usual);
        }
        for (Address other : addresses.getOrDefault(to.name(), List.of())) {
            if (other instanceof IPv4Address ip && !routed.contains(ip) && routes.lookup(ip.bits()) != null) {
                routed.add(ip);
            }
        }
        return routed.isEmpty() ? List.of(usual) : routed;
    }

    /** Returns the names as one station's console sees them. */
    NodeDirectory seenFrom(Station asker) {
        return new NodeDirectory() {
            @Override
            public List<String> names() {
                return List.copyOf(byName.keySet());
            }

            @Override
            public <A extends Address> Optional<A> addressOf(String name, AddressType<A> type) {
                Station station = byName.get(name);
                if (station == null) {
                    return Optional.empty();
                }
                return addressesOf(station)
                        .flatMap(address -> as(type, address).stream())
                        .findFirst()
                        .flatMap(usual -> as(type, ways(asker, station, usual).get(0)));
            }

            @Override
            public Optional<String> nameOf(Address address) {
                return Optional.ofNullable(byAddress.get(address)).map(Station::name);
            }
        };
    }

    private Stream<Address> addressesOf(Station station) {
        return addresses.getOrDefault(station.name(), List.of()).stream();
    }

    /** Returns an address with its precise type, if it is of that type. A stopped node cannot be asked. */
    private static <A extends Address> Optional<A> as(AddressType<A> type, Address address) {
        try {
            return Optional.of(type.parse(address.toString())).filter(address::equals);
        } catch (BadInputException otherType) {
            return Optional.empty();
        }
    }
}
