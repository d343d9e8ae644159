package io.pixstack.ax25.internal.beacon;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.station.Station;
import io.pixstack.api.util.Text;
import io.pixstack.ax25.Callsign;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One station in the roster.
 *
 * @param card what it says of itself, which for a station with no beacon is at most an address
 * @param quality the share of frames that would cross the whole way, from 0 to 1, or null if that is not known
 * @param isHeard false if only DSR knows of it, so that {@code lastHeard} is that of the neighbour that leads there
 */
record Listing(
        Card card, int hops, Callsign via, @Nullable Double quality, Duration lastHeard, boolean isHeard, String text)
        implements Station {
    @Override
    public Callsign linkAddress() {
        return card.callsign();
    }

    @Override
    public Optional<String> name() {
        return Optional.of(card.name()).filter(name -> !name.isEmpty());
    }

    @Override
    public Optional<IPv4Address> address() {
        return Optional.ofNullable(card.address());
    }

    @Override
    public boolean offers(Service service) {
        return (card.services() & Card.bitOf(service)) != 0;
    }

    /** Returns its row of {@link AX25Roster#STATIONS}. */
    List<Object> row() {
        IPv4Address address = card.address();
        return List.of(
                card.callsign(),
                card.name(),
                address == null ? "" : address,
                hops,
                via.equals(card.callsign()) ? "" : via,
                percent(quality),
                isHeard ? lastHeard : "",
                Stream.of(Service.values()).filter(this::offers).map(Text::word).collect(Collectors.joining(" ")),
                text);
    }

    static Object percent(@Nullable Double share) {
        return share == null ? "" : (Object) (int) Math.round(100 * share);
    }
}
