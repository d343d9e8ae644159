package io.pixstack.linkstate;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.linkstate.internal.LSA;
import io.pixstack.linkstate.internal.LSABody;
import io.pixstack.linkstate.internal.LSAKey;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Turns the database into routes: within the area, to other areas, and out of OSPF (sections 16.1, 16.2 and 16.4). */
final class RouteCalculation {
    /** The kinds of path, the preferred first. */
    enum Kind {
        DIRECT,
        INTRA_AREA,
        INTER_AREA,
        EXTERNAL_1,
        EXTERNAL_2
    }

    /** A path to a prefix or a router. Only {@code EXTERNAL_2} has an outside cost, which is compared first. */
    record Path(Kind kind, int outside, long cost, AreaMap.FirstHop hop) {
        int metric() {
            return kind == Kind.EXTERNAL_2 ? outside : (int) Math.min(Integer.MAX_VALUE, cost);
        }

        private Path orBetter(Path other) {
            int order = kind != other.kind ? kind.compareTo(other.kind) : Integer.compare(outside, other.outside);
            return order < 0 || (order == 0 && cost <= other.cost) ? this : other;
        }
    }

    private final Area area;
    private final AreaMap map;
    private final Map<IPv4Prefix, Path> paths = new LinkedHashMap<>();
    private final Map<Integer, Path> borderRouters = new HashMap<>();
    private final Map<Integer, Path> boundaryRouters = new HashMap<>();

    private RouteCalculation(Area area, AreaMap map) {
        this.area = area;
        this.map = map;
    }

    /** Returns the best path to each prefix that is reached through a neighbour. */
    static Map<IPv4Prefix, Path> routes(Area area, AreaMap map) {
        RouteCalculation calculation = new RouteCalculation(area, map);
        calculation.addOwnArea();
        calculation.addOtherAreas();
        calculation.addExternal();
        calculation
                .paths
                .entrySet()
                .removeIf(route -> route.getValue().hop().gateway() == 0
                        || (route.getKey().length() == 32
                                && area.isOwnAddress(route.getKey().network().bits())));
        return calculation.paths;
    }

    private void addOwnArea() {
        for (OSPFInterface link : area.interfaces) {
            paths.merge(
                    link.prefix,
                    new Path(Kind.DIRECT, 0, link.settings.cost(), new AreaMap.FirstHop(link, 0)),
                    Path::orBetter);
        }
        for (AreaMap.Vertex vertex : map.paths.reached()) {
            AreaMap.FirstHop hop = map.hops.get(vertex);
            if (hop == null) {
                continue;
            }
            Path path = new Path(Kind.INTRA_AREA, 0, map.paths.costTo(vertex).orElseThrow(), hop);
            if (vertex.network()) {
                add(
                        paths,
                        vertex.id(),
                        requireNonNull(map.networks.get(vertex.id())).mask(),
                        path);
            } else {
                addRouter(vertex.id(), requireNonNull(map.routers.get(vertex.id())), path);
            }
        }
    }

    private void addRouter(int id, LSABody.Router router, Path path) {
        if ((router.flags() & LSABody.Router.BORDER) != 0) {
            borderRouters.put(id, path);
        }
        if ((router.flags() & LSABody.Router.BOUNDARY) != 0) {
            boundaryRouters.put(id, path);
        }
        for (LSABody.Link link : router.links()) {
            if (link.type() == LSABody.Link.STUB) {
                add(paths, link.id(), link.data(), new Path(Kind.INTRA_AREA, 0, path.cost() + link.cost(), path.hop()));
            }
        }
    }

    private void addOtherAreas() {
        for (LSA lsa : from(borderRouters, type -> type == LSAKey.SUMMARY || type == LSAKey.BOUNDARY_SUMMARY)) {
            Path border = requireNonNull(borderRouters.get(lsa.key().router()));
            if (lsa.body() instanceof LSABody.Summary summary && summary.cost() != LSA.INFINITY) {
                Path path = new Path(Kind.INTER_AREA, 0, border.cost() + summary.cost(), border.hop());
                if (lsa.key().type() == LSAKey.SUMMARY) {
                    add(paths, lsa.key().id(), summary.mask(), path);
                } else if (lsa.key().id() != area.routerId) {
                    boundaryRouters.merge(lsa.key().id(), path, Path::orBetter);
                }
            }
        }
    }

    private void addExternal() {
        Map<IPv4Prefix, Path> external = new LinkedHashMap<>();
        for (LSA lsa : from(boundaryRouters, type -> type == LSAKey.EXTERNAL)) {
            if (lsa.body() instanceof LSABody.External route && route.cost() != LSA.INFINITY) {
                Path exit =
                        route.forwardTo() == 0 ? boundaryRouters.get(lsa.key().router()) : pathTo(route.forwardTo());
                if (exit != null) {
                    add(
                            external,
                            lsa.key().id(),
                            route.mask(),
                            route.type2()
                                    ? new Path(Kind.EXTERNAL_2, route.cost(), exit.cost(), exit.hop())
                                    : new Path(Kind.EXTERNAL_1, 0, exit.cost() + route.cost(), exit.hop()));
                }
            }
        }
        // Ignore routes that this router redistributes too. Otherwise two routers that redistribute one RIP route would
        // each withdraw it for the other's, and then both bring it back.
        external.keySet().removeIf(area.redistribution::advertises);
        external.forEach(paths::putIfAbsent);
    }

    private List<LSA> from(Map<Integer, Path> routers, IntPredicate type) {
        return routers.isEmpty()
                ? List.of()
                : area.database.entries().stream()
                        .map(entry -> entry.lsa)
                        .filter(lsa -> type.test(lsa.key().type())
                                && !lsa.isFlushed()
                                && routers.containsKey(lsa.key().router()))
                        .toList();
    }

    private @Nullable Path pathTo(int address) {
        for (int length = area.isOwnAddress(address) ? -1 : 32; length >= 0; length--) {
            Path path = paths.get(IPv4Prefix.containing(new IPv4Address(address), length));
            if (path != null) {
                return path.hop().gateway() != 0
                        ? path
                        : new Path(
                                path.kind(),
                                0,
                                path.cost(),
                                new AreaMap.FirstHop(path.hop().link(), address));
            }
        }
        return null;
    }

    private static void add(Map<IPv4Prefix, Path> to, int address, int mask, Path path) {
        IPv4Prefix prefix = IPv4Prefix.containing(new IPv4Address(address), Integer.bitCount(mask));
        if (prefix.mask() == mask
                && !prefix.network().isLoopback()
                && !prefix.network().isMulticast()) {
            to.merge(prefix, path, Path::orBetter);
        }
    }
}
