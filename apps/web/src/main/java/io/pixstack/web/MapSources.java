package io.pixstack.web;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Draws the map from whichever tables a station has. The roster comes first, and the others add what it lacks. */
final class MapSources {
    /** A station that sends no beacon stays on the map for this long after it was heard. */
    static final Duration LATELY = Duration.ofMinutes(10);

    private static final Optional<Long> UNKNOWN = Optional.empty();

    private final Reading reading;
    private final MeshMap map = new MeshMap();
    private final String self;

    private MapSources(String name, Reading reading) {
        this.reading = reading;
        String address = first(link -> hostOf(link.address())).orElse("");
        // Only a link whose stations go by their link addresses keeps this table.
        Optional<String> callsign = has("heard") ? first(MapSources::callsignOf) : Optional.empty();
        self = callsign.orElse(address.isEmpty() ? name : address);
        map.add(self, name, address, Optional.of(0L));
        for (Reading.Link link : reading.links()) {
            map.alias(hostOf(link.address()), self);
            map.alias(link.linkAddress(), self);
        }
    }

    static MeshMap draw(String name, Reading reading) {
        MapSources sources = new MapSources(name, reading);
        sources.addRoster();
        sources.addSourceRoutes();
        sources.addHeard();
        sources.addOSPF();
        sources.addAODV();
        sources.addNeighbors();
        sources.addGateways();
        sources.addKeynet();
        return sources.map;
    }

    private void addRoster() {
        List<TableCopy.Row> stations = rows("stations");
        stations.forEach(
                row -> map.add(row.text("callsign"), row.text("name"), row.text("address"), row.number("hops")));
        rows("station-links").forEach(row -> map.link(row.text("from"), row.text("to"), row.number("quality-percent")));
        for (TableCopy.Row row : stations) {
            String callsign = row.text("callsign");
            if (map.has(callsign) && !map.isLinked(callsign)) {
                reach(row.number("hops").orElse(0L) == 1 ? callsign : row.text("via"), callsign);
            }
        }
    }

    private void addSourceRoutes() {
        List<TableCopy.Row> unlisted = rows("dsr-routes").stream()
                .filter(row -> !map.has(row.text("destination")))
                .toList();
        for (TableCopy.Row row : unlisted) {
            String[] path = row.text("route").split(" > ", -1);
            for (int i = 1; i < path.length; i++) {
                map.link(path[i - 1], path[i], UNKNOWN);
            }
        }
    }

    private void addHeard() {
        for (TableCopy.Row row : rows("heard")) {
            long age = reading.now() - row.number(TableCopy.LAST_HEARD).orElse(0L);
            if (age < LATELY.toMillis() && !map.has(row.text("station"))) {
                map.link(self, row.text("station"), UNKNOWN);
            }
        }
    }

    private void addOSPF() {
        List<TableCopy.Row> links = rows("ospf-map");
        // A router's id need not be one of its addresses. This one's is at the root of the paths that are in use.
        Set<String> roots = new HashSet<>();
        List<TableCopy.Row> used =
                links.stream().filter(row -> row.text("state").equals("in use")).toList();
        used.forEach(row -> roots.add(row.text("from")));
        used.forEach(row -> roots.remove(row.text("to")));
        roots.forEach(root -> map.alias(root, self));
        for (TableCopy.Row row : rows("ospf-neighbors")) {
            map.add(row.text("router-id"), "", row.text("address"), UNKNOWN);
            map.alias(row.text("address"), row.text("router-id"));
        }
        for (TableCopy.Row row : links) {
            if (!row.text("state").equals("one-way")) {
                map.link(row.text("from"), row.text("to"), UNKNOWN);
            }
        }
    }

    private void addAODV() {
        for (TableCopy.Row row : rows("aodv-routes")) {
            if (row.text("state").equals("active")) {
                map.add(row.text("destination"), "", "", row.number("hops"));
                reach(row.text("next-hop"), row.text("destination"));
                if (row.number("hops").orElse(0L) == 2) {
                    map.link(row.text("next-hop"), row.text("destination"), UNKNOWN);
                }
            }
        }
    }

    /** IP takes a whole mesh of callsigns for one link, so its neighbours there may be far away. */
    private void addNeighbors() {
        for (TableCopy.Row row : rows("neighbors")) {
            String linkAddress = row.text("link-address");
            if (map.has(linkAddress)) {
                map.locate(linkAddress, row.text("address"));
            } else if (!map.has(row.text("address")) && !(has("heard") && isCallsign(linkAddress))) {
                map.link(self, row.text("address"), UNKNOWN);
            }
        }
    }

    private void addGateways() {
        for (TableCopy.Row row : rows("routes")) {
            if (!row.text("origin").equalsIgnoreCase("ospf")) {
                reach(row.text("gateway"), row.text("destination"));
            }
        }
    }

    private void addKeynet() {
        for (TableCopy.Row row : rows("keynet-routes")) {
            if (row.text("interface").isEmpty()) {
                map.alias(row.text("destination"), self);
            } else {
                reach(row.text("gateway"), row.text("destination"));
            }
        }
    }

    /** Adds a destination of which only the first hop is known. */
    private void reach(String gateway, String destination) {
        if (gateway.isEmpty()) {
            return;
        }
        if (!map.isLinked(gateway)) {
            map.link(self, gateway, UNKNOWN);
        }
        map.placeBeyond(gateway, destination);
    }

    private boolean has(String table) {
        return reading.tables().containsKey(table);
    }

    private List<TableCopy.Row> rows(String table) {
        TableCopy copy = reading.tables().get(table);
        return copy == null ? List.of() : copy.named();
    }

    private Optional<String> first(Function<Reading.Link, String> address) {
        return reading.links().stream()
                .map(address)
                .filter(text -> !text.isEmpty())
                .findFirst();
    }

    private static String callsignOf(Reading.Link link) {
        return isCallsign(link.linkAddress()) ? link.linkAddress() : "";
    }

    /** Tells a callsign from the other link addresses, which are MAC addresses, and hosts with ports. */
    private static boolean isCallsign(String linkAddress) {
        return linkAddress.indexOf(':') < 0 && linkAddress.indexOf('.') < 0;
    }

    private static String hostOf(String interfaceAddress) {
        int slash = interfaceAddress.indexOf('/');
        return slash < 0 ? interfaceAddress : interfaceAddress.substring(0, slash);
    }
}
