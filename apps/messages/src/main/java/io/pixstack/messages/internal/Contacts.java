package io.pixstack.messages.internal;

import io.pixstack.api.LinkTiming;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Route;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.station.Station;
import io.pixstack.api.util.RecentMap;
import io.pixstack.ax25.Callsign;
import io.pixstack.ip.UDPAddress;
import io.pixstack.ip.UDPProtocol;
import io.pixstack.messages.internal.wire.PacketFormat;
import io.pixstack.messages.internal.wire.Party;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Knows which callsigns, addresses and names belong together, and by which ways a station can be reached. */
final class Contacts {
    private static final int MAX_CONTACTS = 1024;
    private static final Duration LATELY = Duration.ofMinutes(15);

    private final NetworkStack stack;
    private final Links links;
    private final Map<Callsign, IPv4Address> addresses = new RecentMap<>(() -> MAX_CONTACTS);
    private final Map<String, Party> names = new RecentMap<>(() -> MAX_CONTACTS);
    private final Map<String, Way> lastWays = new RecentMap<>(() -> MAX_CONTACTS);
    private final Map<String, Boolean> met = new RecentMap<>(() -> MAX_CONTACTS);

    Contacts(NetworkStack stack, Links links) {
        this.stack = stack;
        this.links = links;
    }

    static Optional<Party> partyOf(Station station) {
        return station.linkAddress() instanceof Callsign callsign && PacketFormat.namesAStation(callsign, Callsign.TYPE)
                ? Optional.of(new Party(callsign, station.address().orElse(null)))
                : Optional.empty();
    }

    /** Learns that a station exists, and its address if it has both that and a callsign. */
    void learn(Party party) {
        met.put(party.toString(), true);
        if (party.callsign() != null && party.address() != null) {
            addresses.values().remove(party.address());
            addresses.put(party.callsign(), party.address());
        }
    }

    void learnName(String name, Party party) {
        names.put(name, party);
    }

    void heard(Arrival arrival) {
        learn(arrival.origin());
        learn(arrival.sender());
        if (arrival.sender().callsign() == null) {
            // The address has passed to a node that has no callsign.
            addresses.values().remove(arrival.sender().address());
        }
        if (!arrival.broadcast()) {
            lastWays.put(arrival.sender().toString(), arrival.back());
        }
    }

    boolean isKnown(Party party) {
        return met.containsKey(party.toString()) || isListed(party);
    }

    /** Returns whether a roster has a station, by its beacons, its frames or a route to it. */
    boolean isListed(Party party) {
        return listed().anyMatch(party::is);
    }

    boolean wasHeardLately(Party party) {
        return links.stations().stream()
                .anyMatch(station -> station.lastHeard().compareTo(LATELY) < 0
                        && partyOf(station).filter(party::is).isPresent());
    }

    /** Returns the stations that have a name, in any letter case. A roster's word replaces what was remembered. */
    List<Party> named(String name) {
        List<Party> listed = links.stations().stream()
                .filter(station -> station.name().filter(name::equalsIgnoreCase).isPresent())
                .flatMap(station -> partyOf(station).stream())
                .distinct()
                .toList();
        return !listed.isEmpty()
                ? listed
                : names.entrySet().stream()
                        .filter(entry -> entry.getKey().equalsIgnoreCase(name))
                        .map(Map.Entry::getValue)
                        .limit(1)
                        .toList();
    }

    Set<String> names() {
        Set<String> all = new TreeSet<>(names.keySet());
        links.stations().forEach(station -> station.name().ifPresent(all::add));
        return all;
    }

    /** Adds the callsign to a party that has only an address, if it is known. */
    Party identify(Party party) {
        if (party.callsign() != null || party.isNobody()) {
            return party;
        }
        Stream<Party> remembered = addresses.entrySet().stream().map(each -> new Party(each.getKey(), each.getValue()));
        return Stream.concat(listed(), remembered).filter(party::is).findFirst().orElse(party);
    }

    /** Returns a party with its latest address. */
    Party locate(Party party) {
        Party known = identify(party);
        return known.callsign() == null
                ? known
                : new Party(known.callsign(), addresses.get(known.callsign())).with(known);
    }

    /** Returns the ways that might reach a station now, the likeliest first. */
    List<Way> waysTo(Party party) {
        Party to = locate(party);
        Set<Way> ways = new LinkedHashSet<>();
        List<Way.Radio> radios = to.callsign() == null ? List.of() : links.radioWays(to.callsign());
        Way last = lastWays.get(to.toString());
        radios.stream()
                .filter(radio -> radio.equals(last) || (radios.size() > 1 && isListedOn(radio)))
                .forEach(ways::add);
        IPv4Address address = to.address();
        UDPProtocol udp = links.udp();
        Route route = address == null ? null : stack.routes().lookup(address.bits());
        if (address != null && udp != null && route != null) {
            boolean sameChannel = !radios.isEmpty() && route.gateway() == null && links.isRadio(route.via());
            // A default route says nothing of where a station is.
            boolean likely = last instanceof Way.Datagram
                    || (!sameChannel && route.prefix().length() > 0);
            if (!likely) {
                ways.addAll(radios);
            }
            // Within a mesh, IP would take the same path at a higher cost.
            if (!sameChannel || LinkTiming.of(route.via().link()).hops() == 1) {
                ways.add(new Way.Datagram(
                        udp,
                        IPv4Address.ANY,
                        new UDPAddress(address, PacketFormat.UDP_PORT),
                        null,
                        route.gateway() != null));
            }
        }
        ways.addAll(radios);
        return List.copyOf(ways);
    }

    private boolean isListedOn(Way.Radio radio) {
        return links.stationsOn(radio.via()).stream()
                .anyMatch(station -> radio.remote().equals(station.linkAddress()));
    }

    private Stream<Party> listed() {
        return links.stations().stream().flatMap(station -> partyOf(station).stream());
    }
}
