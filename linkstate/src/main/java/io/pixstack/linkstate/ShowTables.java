package io.pixstack.linkstate;

import io.pixstack.api.ControlTable;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.util.Text;
import io.pixstack.linkstate.internal.LSABody;
import io.pixstack.linkstate.internal.LSAHeader;
import io.pixstack.linkstate.internal.LSAKey;
import io.pixstack.linkstate.internal.LSAText;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Fills the tables that {@code show} prints. */
final class ShowTables {
    private ShowTables() {}

    static void addTo(ControlTable controls, Area area) {
        controls.answer(OSPFProtocol.NEIGHBORS.rows(), () -> area.interfaces.stream()
                        .flatMap(link -> link.neighbors().stream())
                        .map(ShowTables::row)
                        .toList())
                .answer(
                        OSPFProtocol.LINKS.rows(),
                        () -> area.interfaces.stream().map(ShowTables::row).toList())
                .answer(OSPFProtocol.DATABASE.rows(), () -> area.database.entries().stream()
                        .sorted(Comparator.comparing(entry -> entry.lsa.key()))
                        .map(entry -> row(entry, area.context.nanoTime()))
                        .toList())
                .answer(OSPFProtocol.MAP.rows(), () -> rows(new AreaMap(area)));
    }

    private static List<Object> row(OSPFNeighbor neighbor) {
        String state =
                switch (neighbor.state()) {
                    case TWO_WAY -> "2-way";
                    case EX_START -> "exstart";
                    default -> Text.word(neighbor.state());
                };
        return List.of(
                new IPv4Address(neighbor.routerId),
                new IPv4Address(neighbor.address),
                neighbor.link.via.name(),
                state,
                role(neighbor.link, neighbor.address),
                neighbor.candidate().priority(),
                neighbor.expiresIn());
    }

    private static List<Object> row(OSPFInterface link) {
        Settings.Link settings = link.settings;
        String state = link.isWaiting() ? "waiting" : link.isBroadcast() ? role(link, link.address) : "up";
        return List.of(
                link.via.name(),
                Text.word(settings.network()),
                settings.passive() ? "passive" : state,
                settings.cost(),
                Duration.ofSeconds(settings.helloSeconds()),
                Duration.ofSeconds(settings.deadSeconds()),
                link.designated == 0 ? "" : new IPv4Address(link.designated),
                link.backup == 0 ? "" : new IPv4Address(link.backup));
    }

    private static String role(OSPFInterface link, int address) {
        if (!link.isBroadcast()) {
            return "";
        }
        return link.designated == address ? "designated" : link.backup == address ? "backup" : "other";
    }

    private static List<Object> row(Database.Entry entry, long now) {
        LSAHeader header = entry.header(now);
        LSAKey key = header.key();
        return List.of(
                key.typeName(),
                new IPv4Address(key.id()),
                new IPv4Address(key.router()),
                "%08x".formatted(header.sequence()),
                "%04x".formatted(header.checksum()),
                Duration.ofSeconds(header.age()),
                entry.lsa.isFlushed() ? "flushed" : LSAText.of(entry.lsa));
    }

    private static List<List<Object>> rows(AreaMap area) {
        List<List<Object>> rows = new ArrayList<>();
        for (AreaMap.Vertex from : area.map.nodes().stream()
                .sorted(Comparator.comparing(AreaMap.Vertex::network)
                        .thenComparing(AreaMap.Vertex::id, Integer::compareUnsigned))
                .toList()) {
            area.map
                    .linksOf(from)
                    .forEach((to, cost) ->
                            rows.add(List.of(name(area, from), name(area, to), cost, state(area, from, to))));
        }
        return rows;
    }

    private static String state(AreaMap area, AreaMap.Vertex from, AreaMap.Vertex to) {
        if (!area.map.isTwoWay(from, to)) {
            return "one-way";
        }
        return area.paths.before(to).equals(Optional.of(from)) ? "in use" : "";
    }

    private static Object name(AreaMap area, AreaMap.Vertex vertex) {
        if (!vertex.network()) {
            return new IPv4Address(vertex.id());
        }
        LSABody.Network network = area.networks.get(vertex.id());
        return network == null
                ? "network of " + LSAText.dotted(vertex.id())
                : LSAText.prefix(vertex.id(), network.mask());
    }
}
