package io.pixstack.dsr.internal.routing;

import io.pixstack.api.ControlTable;
import io.pixstack.api.address.Address;
import io.pixstack.api.plugin.Table;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.Text;
import io.pixstack.dsr.internal.LocalNode;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** What {@code show} prints. */
public final class ShowTables {
    private static final Table ROUTES =
            new Table("dsr-routes", "The best route to each node in DSR's cache", "destination", "hops", "route");
    private static final Table CACHE = new Table("dsr-cache", "The paths or links in DSR's cache", "path", "expires");
    private static final Table SEND_BUFFER =
            new Table("dsr-send-buffer", "Packets that wait for a route", "source", "destination", "bytes", "waited");
    private static final Table RETRANSMISSION_BUFFER = new Table(
            "dsr-retransmission-buffer",
            "Packets that their next hop has not confirmed",
            "source",
            "destination",
            "next-hop",
            "bytes",
            "waited");
    private static final Table INITIATED = new Table(
            "dsr-initiated-requests", "This node's unanswered Route Requests", "target", "requests", "retry-in");
    private static final Table FORWARDED =
            new Table("dsr-forwarded-requests", "Other nodes' recent Route Requests", "initiator", "target", "id");
    private static final Table GRATUITOUS =
            new Table("dsr-gratuitous-replies", "Short cuts that were lately reported", "source", "heard-from");
    private static final Table BLACKLIST =
            new Table("dsr-blacklist", "Neighbours that may not hear this node", "neighbor", "state");

    public static final List<Table> ALL =
            List.of(ROUTES, CACHE, SEND_BUFFER, RETRANSMISSION_BUFFER, INITIATED, FORWARDED, GRATUITOUS, BLACKLIST);

    private ShowTables() {}

    public static <A extends Address> void addTo(ControlTable controls, LocalNode<A> node, RouteLearning<A> routes) {
        Function<Long, Duration> since = time -> Duration.ofNanos(node.context().nanoTime() - time);
        controls.answer(ROUTES.rows(), () -> bestRoutes(routes));
        add(
                controls,
                CACHE,
                () -> routes.cache().snapshot().entries(),
                entry -> List.of(entry.path(), entry.remaining()));
        add(
                controls,
                SEND_BUFFER,
                () -> node.tables().sendBuffer.packets(),
                packet -> List.of(
                        packet.source(), packet.destination, packet.payloadLength(), since.apply(packet.queuedAt)));
        add(
                controls,
                RETRANSMISSION_BUFFER,
                () -> node.tables().retransmissionBuffer.packets(),
                packet -> List.of(
                        packet.source(),
                        packet.destination,
                        packet.nextHop(),
                        packet.payloadLength(),
                        since.apply(packet.bufferedAt)));
        add(
                controls,
                INITIATED,
                () -> node.tables().initiatedRequests.entries(),
                entry -> List.of(
                        entry.target(),
                        entry.requests(),
                        Durations.max(
                                Duration.ZERO, since.apply(entry.nextAllowed()).negated())));
        add(
                controls,
                FORWARDED,
                () -> node.tables().forwardedRequests.requests(),
                request -> List.of(request.initiator(), request.target(), request.identification()));
        add(
                controls,
                GRATUITOUS,
                () -> node.tables().gratuitousReplies.shortCuts(),
                shortCut -> List.of(shortCut.origin(), shortCut.transmitter()));
        add(
                controls,
                BLACKLIST,
                routes.blacklist()::neighbors,
                neighbor -> List.of(neighbor, Text.word(routes.blacklist().stateOf(neighbor))));
    }

    private static <A extends Address> List<List<Object>> bestRoutes(RouteLearning<A> routes) {
        return routes.bestRoutes().stream()
                .map(route -> List.<Object>of(
                        route.path().last(),
                        route.lastHopExternal() ? "external" : route.path().size() - 1,
                        route.path()))
                .toList();
    }

    private static <T> void add(
            ControlTable controls, Table table, Supplier<List<T>> items, Function<T, List<Object>> row) {
        controls.answer(table.rows(), () -> items.get().stream().map(row).toList());
    }
}
