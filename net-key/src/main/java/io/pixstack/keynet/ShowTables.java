package io.pixstack.keynet;

import io.pixstack.api.ControlTable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Fills the tables that {@code show} prints. */
final class ShowTables {
    private ShowTables() {}

    static void addTo(ControlTable controls, Core core) {
        controls.answer(KeynetProtocol.ROUTES.rows(), () -> routes(core))
                .answer(KeynetProtocol.NEIGHBORS.rows(), () -> core.links.neighbors().stream()
                        .filter(neighbor -> !neighbor.superseded)
                        .map(neighbor -> row(core, neighbor))
                        .toList())
                .answer(KeynetProtocol.SESSIONS.rows(), () -> core.sessions.peers().stream()
                        .filter(peer -> peer.isHandshaking() || peer.age().isPresent())
                        .map(ShowTables::row)
                        .toList());
    }

    private static List<List<Object>> routes(Core core) {
        List<List<Object>> rows = new ArrayList<>();
        rows.add(List.of(
                core.identity.address,
                "",
                "self",
                0,
                Integer.toUnsignedLong(core.own.advert().number()),
                "",
                core.own.expiresIn()));
        for (Destination destination : core.routes.all()) {
            Destination.Route route = destination.route;
            if (route != null) {
                boolean encrypted = core.maxPayload(destination.address, Protection.ENCRYPTED)
                        .isPresent();
                rows.add(List.of(
                        destination.address,
                        route.gateway().link.via.name(),
                        route.gateway().address,
                        route.claim().distance(),
                        Integer.toUnsignedLong(route.claim().number()),
                        encrypted ? "any" : "signed",
                        until(core, destination.expiresAt)));
            }
        }
        return rows;
    }

    private static List<Object> row(Core core, KeyNeighbor neighbor) {
        return List.of(
                neighbor.address,
                neighbor.link.via.name(),
                neighbor.link.addressOf(neighbor).map(Object::toString).orElse(""),
                neighbor.twoWay ? "two-way" : "heard",
                until(core, neighbor.expiresAt));
    }

    private static List<Object> row(Peer peer) {
        return List.of(
                peer.address,
                peer.isHandshaking() ? "opening" : "open",
                peer.age().map(Object.class::cast).orElse(""));
    }

    private static Duration until(Core core, long time) {
        return Duration.ofNanos(time - core.context.nanoTime());
    }
}
