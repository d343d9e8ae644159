package io.pixstack.dsr;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Counter;
import io.pixstack.api.address.Address;
import io.pixstack.dsr.DSROption.RouteError;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Puts packets on routes, moves them along, and deals with links that break (RFC 4728, sections 8.1 and 8.3.4). */
final class Router<A extends Address> {
    final Discovery<A> discovery;
    final Maintenance<A> maintenance;

    private final Station<A> station;
    private final Counter relayed;
    private final Counter errorsSent;
    private final Counter linksBroken;

    Router(Station<A> station) {
        this.station = station;
        this.discovery = new Discovery<>(station, this::sendOnCachedRoute);
        this.maintenance = new Maintenance<>(station, this::linkBroke);
        this.relayed = station.context.counter("packets-relayed");
        this.errorsSent = station.context.counter("errors-sent");
        this.linksBroken = station.context.counter("links-broken");
    }

    /** Sends a packet of our own on the best route, finding one first if need be. */
    void originate(DSRPacket<A> packet) {
        station.findRoute(packet.destination)
                .ifPresentOrElse(route -> sendOnCachedRoute(packet, route), () -> discovery.await(packet));
    }

    /** Sends a packet of our own along a path that starts here. */
    void sendAlong(DSRPacket<A> packet, List<A> path) {
        packet.follow(path);
        maintenance.send(packet);
    }

    /** Passes on a packet whose source route names this node next. */
    void relay(DSRPacket<A> packet) {
        if (packet.hopLimit <= 1) {
            station.drops.hopLimit.drop(packet.payload);
            return;
        }
        packet.hopLimit--;
        packet.route = requireNonNull(packet.route).advanced();
        relayed.increment();
        maintenance.send(packet);
    }

    void errorReceived(RouteError<A> error) {
        if (error.unreachable() != null) {
            A unreachable = error.unreachable();
            station.forgetLink(error.source(), unreachable);
            maintenance
                    .recall(packet ->
                            isOwn(packet) && Paths.indexOfLink(packet.path(), error.source(), unreachable) >= 0)
                    .forEach(this::originate);
            if (error.destination().equals(station.home)) {
                station.context.note("was told that {} no longer reaches {}", error.source(), error.unreachable());
            }
        }
    }

    private boolean isOwn(DSRPacket<A> packet) {
        return packet.source().equals(station.home) && packet.hasPayload();
    }

    private void sendOnCachedRoute(DSRPacket<A> packet, List<A> route) {
        station.cache.used(route, station.settings.routeCacheTimeout());
        sendAlong(packet, route);
    }

    private void linkBroke(A neighbor, List<DSRPacket<A>> stranded) {
        linksBroken.increment();
        station.context.note("lost its link to {}", neighbor);
        station.forgetLink(station.home, neighbor);
        Set<A> told = new HashSet<>();
        for (DSRPacket<A> packet : stranded) {
            List<A> path = packet.path();
            if (isOwn(packet)) {
                originate(packet);
                continue;
            }
            // An error about an error could go back and forth for ever.
            if (!path.get(0).equals(station.home) && !packet.has(RouteError.class) && told.add(path.get(0))) {
                reportBreak(packet, neighbor, Paths.reversed(path.subList(0, path.indexOf(station.home) + 1)));
            }
            station.drops.linkBroken.drop(packet.payload);
        }
    }

    private void reportBreak(DSRPacket<A> cause, A neighbor, List<A> wayBack) {
        A origin = Paths.last(wayBack);
        int salvage = cause.route == null ? 0 : cause.route.salvage();
        DSRPacket<A> error = station.newPacket(origin);
        error.options.add(
                new RouteError<>(RouteError.NODE_UNREACHABLE, salvage, station.home, origin, neighbor, List.of()));
        errorsSent.increment();
        sendAlong(error, wayBack);
    }
}
