package io.pixstack.linkstate;

import static java.util.Objects.requireNonNull;

import io.pixstack.linkstate.internal.LSA;
import io.pixstack.linkstate.internal.LSABody;
import io.pixstack.linkstate.internal.LSAKey;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The area's routers and transit networks as a {@link NetworkMap}, and the first hop to each (section 16.1). */
final class AreaMap {
    /** A router, by its id; or a network, by its designated router's address. */
    record Vertex(boolean network, int id) {
        // Written out, because a record's own are slow until the optimising compiler has seen them.
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Vertex that && id == that.id && network == that.network;
        }

        @Override
        public int hashCode() {
            return id * (network ? 0x9e3779b1 : 0x85ebca6b);
        }
    }

    /** The interface to leave by, and the neighbour's address there, which is 0 for the link's own network. */
    record FirstHop(OSPFInterface link, int gateway) {}

    final NetworkMap<Vertex> map = new NetworkMap<>();
    final Map<Integer, LSABody.Router> routers = new HashMap<>();
    final Map<Integer, LSABody.Network> networks = new LinkedHashMap<>();
    final ShortestPaths<Vertex> paths;
    final Map<Vertex, FirstHop> hops = new HashMap<>();

    private final Area area;
    private final Vertex root;

    /** The paths over adjacencies alone, without {@link #addShortcuts}. */
    private final ShortestPaths<Vertex> joined;

    AreaMap(Area area) {
        this.area = area;
        root = new Vertex(false, area.routerId);
        List<LSA> networkLSAs = new ArrayList<>();
        for (Database.Entry entry : area.database.entries()) {
            LSAKey key = entry.lsa.key();
            if (entry.lsa.isFlushed() || key.router() == area.routerId) {
                continue;
            }
            if (key.type() == LSAKey.ROUTER
                    && key.id() == key.router()
                    && entry.lsa.body() instanceof LSABody.Router router) {
                addRouter(key.id(), router);
            } else if (key.type() == LSAKey.NETWORK) {
                networkLSAs.add(entry.lsa);
            }
        }
        // A router that has changed its id leaves an LSA behind, which must not hide the present one.
        networkLSAs.sort(Comparator.comparing(this::isFromDesignatedRouter));
        networkLSAs.forEach(lsa -> addNetwork(lsa.key().id(), (LSABody.Network) lsa.body()));
        // Use our links as they are now, since our own LSAs can be five seconds out of date.
        addRouter(area.routerId, OwnLinks.ofRouter(area));
        area.interfaces.forEach(
                link -> OwnLinks.ofNetwork(link).ifPresent(network -> addNetwork(link.address, network)));
        joined = map.shortestPathsFrom(root);
        paths = addShortcuts() ? map.shortestPathsFrom(root) : joined;
        for (Vertex vertex : paths.reached()) {
            paths.before(vertex).flatMap(parent -> firstHop(parent, vertex)).ifPresent(hop -> hops.put(vertex, hop));
        }
    }

    /** Returns whether adjacencies lead to a router, so that its database is the same as ours. */
    boolean joins(int routerId) {
        return joined.costTo(new Vertex(false, routerId)).isPresent();
    }

    /**
     * Adds the links to neighbours that {@link AdjacencyPolicy} left without an adjacency, and returns whether there
     * are any. No other router knows of these links. They make no loops, since each first hop is still nearer to the
     * destination on the map that all routers share.
     */
    private boolean addShortcuts() {
        List<LSABody.Link> own =
                new ArrayList<>(requireNonNull(routers.get(area.routerId)).links());
        int advertised = own.size();
        for (OSPFInterface link : area.interfaces) {
            for (OSPFNeighbor neighbor : link.neighbors()) {
                if (neighbor.state() != OSPFNeighbor.State.FULL && isShortcut(neighbor)) {
                    int cost = link.settings.cost();
                    own.add(new LSABody.Link(LSABody.Link.ROUTER, neighbor.routerId, link.address, cost));
                    LSABody.Router other = requireNonNull(routers.get(neighbor.routerId));
                    List<LSABody.Link> theirs = new ArrayList<>(other.links());
                    theirs.add(new LSABody.Link(LSABody.Link.ROUTER, area.routerId, neighbor.address, cost));
                    addRouter(neighbor.routerId, new LSABody.Router(other.flags(), theirs));
                }
            }
        }
        if (own.size() > advertised) {
            addRouter(
                    area.routerId,
                    new LSABody.Router(
                            requireNonNull(routers.get(area.routerId)).flags(), own));
        }
        return own.size() > advertised;
    }

    private boolean isShortcut(OSPFNeighbor neighbor) {
        return neighbor.link.channel.isOverheard() && neighbor.isTwoWay() && joins(neighbor.routerId);
    }

    private void addRouter(int id, LSABody.Router router) {
        routers.put(id, router);
        Map<Vertex, Integer> costs = new LinkedHashMap<>();
        for (LSABody.Link link : router.links()) {
            if (link.type() == LSABody.Link.ROUTER
                    || link.type() == LSABody.Link.TRANSIT
                    || link.type() == LSABody.Link.VIRTUAL) {
                costs.merge(new Vertex(link.type() == LSABody.Link.TRANSIT, link.id()), link.cost(), Math::min);
            }
        }
        map.put(new Vertex(false, id), costs);
    }

    private void addNetwork(int id, LSABody.Network network) {
        networks.put(id, network);
        Map<Vertex, Integer> costs = new LinkedHashMap<>();
        network.routers().forEach(router -> costs.put(new Vertex(false, router), 0));
        map.put(new Vertex(true, id), costs);
    }

    private boolean isFromDesignatedRouter(LSA network) {
        return addressOn(network.key().id(), network.key().router())
                .equals(Optional.of(network.key().id()));
    }

    private Optional<Integer> addressOn(int network, int routerId) {
        return Stream.ofNullable(routers.get(routerId))
                .flatMap(router -> router.links().stream())
                .filter(link -> link.type() == LSABody.Link.TRANSIT && link.id() == network)
                .map(LSABody.Link::data)
                .findFirst();
    }

    /** Section 16.1.1. */
    private Optional<FirstHop> firstHop(Vertex parent, Vertex vertex) {
        if (parent.equals(root)) {
            return area.interfaces.stream()
                    .flatMap(link -> hopsOn(link, vertex))
                    .min(Comparator.comparingInt(hop -> hop.link().settings.cost()));
        }
        FirstHop inherited = hops.get(parent);
        return inherited == null || inherited.gateway() != 0
                ? Optional.ofNullable(inherited)
                : addressOn(parent.id(), vertex.id()).map(address -> new FirstHop(inherited.link(), address));
    }

    private Stream<FirstHop> hopsOn(OSPFInterface link, Vertex vertex) {
        if (vertex.network()) {
            return OwnLinks.isTransit(link) && link.designated == vertex.id()
                    ? Stream.of(new FirstHop(link, 0))
                    : Stream.empty();
        }
        return link.neighbors().stream()
                .filter(neighbor -> neighbor.state() == OSPFNeighbor.State.FULL || isShortcut(neighbor))
                .filter(neighbor -> !link.isBroadcast() && neighbor.routerId == vertex.id())
                .map(neighbor -> new FirstHop(link, neighbor.address));
    }
}
