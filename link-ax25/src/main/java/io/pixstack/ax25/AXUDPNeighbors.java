package io.pixstack.ax25;

import io.pixstack.api.address.HostPort;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Schemas;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The stations that an {@link AXUDPProtocol} talks to.
 *
 * @param sockets every peer, each once, including those in {@code stations}
 * @param stations where those stations are whose callsigns are known
 */
public record AXUDPNeighbors(List<HostPort> sockets, Map<Callsign, HostPort> stations) {
    private static final OptionType<Callsign> STATION = OptionType.scalar("a callsign", Callsign::parse)
            .where("a station's callsign, such as N0CALL-1", Callsign::isUnicast);

    static final OptionType<AXUDPNeighbors> TYPE = OptionType.of(
                    "a list of host:port, or a mapping from callsign to host:port", AXUDPNeighbors::parse)
            .withSchema(Schemas.anyOf(
                    OptionType.listOf(OptionType.HOST_PORT).schema(),
                    OptionType.mapOf(STATION, OptionType.HOST_PORT).schema()));

    public AXUDPNeighbors {
        sockets = Stream.concat(sockets.stream(), stations.values().stream())
                .distinct()
                .toList();
        stations = Collections.unmodifiableMap(new LinkedHashMap<>(stations));
    }

    @Override
    public String toString() {
        return stations.isEmpty()
                ? sockets.toString()
                : stations.entrySet().stream()
                        .map(each -> each.getKey() + ": " + each.getValue())
                        .collect(Collectors.joining(", ", "{", "}"));
    }

    private static AXUDPNeighbors parse(ConfigValue value) {
        return value instanceof ConfigValue.Mapping
                ? new AXUDPNeighbors(
                        List.of(),
                        OptionType.mapOf(STATION, OptionType.HOST_PORT).parse(value))
                : new AXUDPNeighbors(OptionType.listOf(OptionType.HOST_PORT).parse(value), Map.of());
    }
}
