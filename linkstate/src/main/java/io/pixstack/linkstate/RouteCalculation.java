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

    /** A path. Only one of kind {@code EXTERNAL_2} has a cost outside, which counts before the cost of getting there. */
    record Way(Kind kind, int outside, long cost, AreaMap.Hop hop) {
        int metric() {
            return kind == Kind.EXTERNAL_2 ? outside : (int) Math.min(Integer.MAX_VALUE, cost);
        }

        private Way orBetter(Way other) {
            int order = kind != other.kind ? kind.compareTo(other.kind) : Integer.compare(outside, other.outside);
            return order < 0 || (order == 0 && cost <= other.cost) ? this : other;
        }
    }

    private final Area area;
    private final AreaMap map;
    private final Map<IPv4Prefix, Way> ways = new LinkedHashMap<>();
    private final Map<Integer, Way> borderRouters = new HashMap<>();
    private final Map<Integer, Way> boundaryRouters = new HashMap<>();

    private RouteCalculation(Area area, AreaMap map) {
        this.area = area;
        this.map = map;
    }

    /** Returns the best way to each prefix that is beyond a neighbour. */
    static Map<IPv4Prefix, Way> routes(Area area, AreaMap map) {
        RouteCalculation calculation = new RouteCalculation(area, map);
        calculation.addOwnArea();
        calculation.addOtherAreas();
        calculation.addExternal();
        calculation
                .ways
                .entrySet()
                .removeIf(route -> route.getValue().hop().gateway() == 0
                        || (route.getKey().length() == 32
                                && area.isOwnAddress(route.getKey().network().bits())));
        return calculation.ways;
    }

    private void addOwnArea() {
        for (OSPFInterface link : area.interfaces) {
            ways.merge(
                    link.prefix,
                    new Way(Kind.DIRECT, 0, link.settings.cost(), new AreaMap.Hop(link, 0)),
                    Way::orBetter);
        }
        for (AreaMap.Vertex vertex : map.paths.reached()) {
            AreaMap.Hop hop = map.hops.get(vertex);
            if (hop == null) {
                continue;
            }
            Way way = new Way(Kind.INTRA_AREA, 0, map.paths.costTo(vertex).orElseThrow(), hop);
            if (vertex.network()) {
                add(
                        ways,
                        vertex.id(),
                        requireNonNull(map.networks.get(vertex.id())).mask(),
                        way);
            } else {
                addRouter(vertex.id(), requireNonNull(map.routers.get(vertex.id())), way);
            }
        }
    }

    private void addRouter(int id, LSABody.Router router, Way way) {
        if ((router.flags() & LSABody.Router.BORDER) != 0) {
            borderRouters.put(id, way);
        }
        if ((router.flags() & LSABody.Router.BOUNDARY) != 0) {
            boundaryRouters.put(id, way);
        }
        for (LSABody.Link link : router.links()) {
            if (link.type() == LSABody.Link.STUB) {
                add(ways, link.id(), link.data(), new Way(Kind.INTRA_AREA, 0, way.cost() + link.cost(), way.hop()));
            }
        }
    }

    private void addOtherAreas() {
        for (LSA lsa : from(borderRouters, type -> type == LSAKey.SUMMARY || type == LSAKey.BOUNDARY_SUMMARY)) {
            Way border = requireNonNull(borderRouters.get(lsa.key().router()));
            if (lsa.body() instanceof LSABody.Summary summary && summary.cost() != LSA.INFINITY) {
                Way way = new Way(Kind.INTER_AREA, 0, border.cost() + summary.cost(), border.hop());
                if (lsa.key().type() == LSAKey.SUMMARY) {
                    add(ways, lsa.key().id(), summary.mask(), way);
                } else if (lsa.key().id() != area.routerId) {
                    boundaryRouters.merge(lsa.key().id(), way, Way::orBetter);
                }
            }
        }
    }

    private void addExternal() {
        Map<IPv4Prefix, Way> external = new LinkedHashMap<>();
        for (LSA lsa : from(boundaryRouters, type -> type == LSAKey.EXTERNAL)) {
            if (lsa.body() instanceof LSABody.External route && route.cost() != LSA.INFINITY) {
                Way exit =
                        route.forwardTo() == 0 ? boundaryRouters.get(lsa.key().router()) : wayTo(route.forwardTo());
                if (exit != null) {
                    add(
                            external,
                            lsa.key().id(),
                            route.mask(),
                            route.type2()
                                    ? new Way(Kind.EXTERNAL_2, route.cost(), exit.cost(), exit.hop())
                                    : new Way(Kind.EXTERNAL_1, 0, exit.cost() + route.cost(), exit.hop()));
                }
            }
        }
        // Two routers that bring in one RIP route would otherwise each give way to the other, and then both return.
        external.keySet().removeIf(area.redistribution::advertises);
        external.forEach(ways::putIfAbsent);
    }

    private List<LSA> from(Map<Integer, Way> routers, IntPredicate type) {
        return routers.isEmpty()
                ? List.of()
                : area.database.entries().stream()
                        .map(entry -> entry.lsa)
                        .filter(lsa -> type.test(lsa.key().type())
                                && !lsa.isFlushed()
                                && routers.containsKey(lsa.key().router()))
                        .toList();
    }

    private @Nullable Way wayTo(int address) {
        for (int length = area.isOwnAddress(address) ? -1 : 32; length >= 0; length--) {
            Way way = ways.get(IPv4Prefix.containing(new IPv4Address(address), length));
            if (way != null) {
                return way.hop().gateway() != 0
                        ? way
                        : new Way(
                                way.kind(),
                                0,
                                way.cost(),
                                new AreaMap.Hop(way.hop().link(), address));
            }
        }
        return null;
    }

    private static void add(Map<IPv4Prefix, Way> to, int address, int mask, Way way) {
        IPv4Prefix prefix = IPv4Prefix.containing(new IPv4Address(address), Integer.bitCount(mask));
        if (prefix.mask() == mask
                && !prefix.network().isLoopback()
                && !prefix.network().isMulticast()) {
            to.merge(prefix, way, Way::orBetter);
        }
    }
}
