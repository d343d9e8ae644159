package io.pixstack.linkstate;

import io.pixstack.linkstate.internal.LSABody;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Describes this router's links as they are now (sections 12.4.1 and 12.4.2). */
final class OwnLinks {
    private OwnLinks() {}

    static LSABody.Router ofRouter(Area area) {
        List<LSABody.Link> links = new ArrayList<>();
        for (OSPFInterface link : area.interfaces) {
            int cost = link.settings.cost();
            if (isTransit(link)) {
                links.add(new LSABody.Link(LSABody.Link.TRANSIT, link.designated, link.address, cost));
                continue;
            }
            if (!link.isBroadcast()) {
                full(link)
                        .forEach(neighbor -> links.add(
                                new LSABody.Link(LSABody.Link.ROUTER, neighbor.routerId, link.address, cost)));
            }
            links.add(
                    link.settings.network() == OSPFNetwork.POINT_TO_MULTIPOINT && !link.settings.passive()
                            ? new LSABody.Link(LSABody.Link.STUB, link.address, -1, 0)
                            : new LSABody.Link(
                                    LSABody.Link.STUB, link.prefix.network().bits(), link.prefix.mask(), cost));
        }
        return new LSABody.Router(area.redistribution.isOn() ? LSABody.Router.BOUNDARY : 0, links);
    }

    /** Returns the body of a network-LSA, if this router is the designated router of a transit network. */
    static Optional<LSABody.Network> ofNetwork(OSPFInterface link) {
        if (!link.isDesignated() || !isTransit(link)) {
            return Optional.empty();
        }
        Stream<Integer> routers =
                Stream.concat(Stream.of(link.area.routerId), full(link).map(neighbor -> neighbor.routerId));
        return Optional.of(new LSABody.Network(link.prefix.mask(), routers.toList()));
    }

    static boolean isTransit(OSPFInterface link) {
        return link.isBroadcast() && full(link).anyMatch(neighbor -> link.isDesignated() || neighbor.isDesignated());
    }

    static Stream<OSPFNeighbor> full(OSPFInterface link) {
        return link.neighbors().stream().filter(neighbor -> neighbor.state() == OSPFNeighbor.State.FULL);
    }
}
