package io.pixstack.node;

import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.station.CallsignDirectory;
import io.pixstack.api.station.Roster;
import io.pixstack.api.station.Station;
import io.pixstack.api.util.Text;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a node knows by itself: its own name, and the callsigns and names of the stations that it has heard of. */
final class StationDirectory implements NodeDirectory {
    /** Such as 10.44.0.1 or N0CALL-1. A station that took such a name could draw another's traffic. */
    private static final Pattern LIKE_AN_ADDRESS =
            Pattern.compile("(?i)[0-9.]+|[A-Z0-9]?[A-Z][0-9][A-Z]{1,4}(-[0-9]+)?");

    private final Node node;

    StationDirectory(Node node) {
        this.node = node;
    }

    @Override
    public List<String> names() {
        Stream<String> others = roster().flatMap(station ->
                Stream.concat(Stream.of(station.linkAddress().toString()), usableName(station).stream()));
        return Stream.of(Stream.of(node.name()), known().keySet().stream(), others)
                .flatMap(names -> names)
                .distinct()
                .toList();
    }

    @Override
    public <A extends Address> Optional<A> addressOf(String name, AddressType<A> type) {
        if (name.equals(node.name())) {
            return node.address(type);
        }
        if (type.equals(IPv4Address.TYPE)) {
            return callsignOf(name).map(known()::get).map(address -> type.parse(address.toString()));
        }
        return named(name).flatMap(station -> as(type, station.linkAddress()));
    }

    @Override
    public Optional<String> nameOf(Address address) {
        if (node.addresses().contains(address)) {
            return Optional.of(node.name());
        }
        return known().entrySet().stream()
                .filter(entry -> entry.getValue().equals(address))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    /** Any short word spells a callsign, so one in small letters with no digit is taken for something else. */
    static boolean looksLikeACallsign(String word) {
        return word.matches("[A-Z]{1,6}|(?=.*[A-Za-z])(?=.*[0-9])[A-Za-z0-9]{1,6}(-[0-9]{1,2})?");
    }

    /** Returns the callsign that is worth asking for the IPv4 address that a word stands for. */
    Optional<String> worthAsking(String word) {
        return callsignOf(word).filter(callsign -> looksLikeACallsign(word) || names().contains(callsign));
    }

    private Optional<String> callsignOf(String word) {
        String station = named(word).map(each -> each.linkAddress().toString()).orElse(word);
        return CallsignDirectory.of(node.stack()).flatMap(directory -> directory.callsign(station));
    }

    /** Returns the station that has a name, unless another has that word as its callsign. */
    private Optional<Station> named(String word) {
        if (Stream.concat(known().keySet().stream(), roster().map(each -> each.linkAddress()
                        .toString()))
                .anyMatch(word::equalsIgnoreCase)) {
            return Optional.empty();
        }
        List<Station> found = roster().filter(
                        each -> usableName(each).filter(word::equalsIgnoreCase).isPresent())
                .toList();
        if (found.stream().map(Station::linkAddress).distinct().count() > 1) {
            throw new BadInputException("several stations are named " + Text.quote(word) + "; write one of "
                    + found.stream().map(each -> each.linkAddress().toString()).collect(Collectors.joining(", ")));
        }
        return found.stream().findFirst();
    }

    private static Optional<String> usableName(Station station) {
        return station.name().filter(name -> !LIKE_AN_ADDRESS.matcher(name).matches());
    }

    private Map<String, IPv4Address> known() {
        return CallsignDirectory.of(node.stack())
                .<Map<String, IPv4Address>>map(CallsignDirectory::known)
                .orElse(Map.of());
    }

    private Stream<Station> roster() {
        return node.stack().interfaces().stream()
                .flatMap(each -> each.link().xControl(Roster.QUERY).stream())
                .flatMap(roster -> roster.stations().stream());
    }

    private static <A extends Address> Optional<A> as(AddressType<A> type, Address address) {
        try {
            return Optional.of(type.parse(address.toString())).filter(address::equals);
        } catch (BadInputException otherType) {
            return Optional.empty();
        }
    }
}
