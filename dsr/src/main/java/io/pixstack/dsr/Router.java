package io.pixstack.dsr;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Counter;
import io.pixstack.api.address.Address;
import io.pixstack.api.internal.RateLimit;
import io.pixstack.dsr.DSROption.RouteError;
import io.pixstack.dsr.Knowledge.Way;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Puts packets on routes, moves them along, and deals with links that break (RFC 4728, sections 8.1 and 8.3.4 to 8.3.6). */
final class Router<A extends Address> {
    static final int MAX_SALVAGE_COUNT = 15;

    final Discovery<A> discovery;
    final Maintenance<A> maintenance;

    private final Station<A> station;
    private final Settings settings;
    private final RateLimit complaints;
    private final Counter relayed;
    private final Counter salvaged;
    private final Counter acksSent;
    private final Counter errorsSent;
    private final Counter linksBroken;

    Router(Station<A> station) {
        this.station = station;
        settings = station.settings;
        discovery = new Discovery<>(station, this::sendOnCachedRoute);
        maintenance = new Maintenance<>(station, this::linkBroke);
        complaints = new RateLimit(station.context, settings.get(DSROptions.REQUEST_PERIOD), 4);
        relayed = station.context.counter("packets-relayed");
        salvaged = station.context.counter("packets-salvaged");
        acksSent = station.context.counter("acks-sent");
        errorsSent = station.context.counter("errors-sent");
        linksBroken = station.context.counter("links-broken");
    }

    /** Sends a packet on the best route from here, finding one first if need be. */
    void originate(DSRPacket<A> packet) {
        station.knowledge
                .find(packet.destination)
                .ifPresentOrElse(way -> sendOnCachedRoute(packet, way), () -> discovery.await(packet));
    }

    /** Sends a packet of our own along a path that starts here. */
    void sendAlong(DSRPacket<A> packet, List<A> path) {
        packet.follow(path, false);
        maintenance.send(packet);
    }

    /** Passes on a packet whose source route names this node next. */
    void relay(DSRPacket<A> packet) {
        packet.route = requireNonNull(packet.route).advanced();
        if (packet.hopLimit <= 1 && !station.siblings.containsKey(packet.nextHop())) {
            station.drops.hopLimit.drop(packet.payload);
            if (packet.hasPayload()) {
                station.module.expired(packet.header(), packet.nextHeader, packet.payload);
            }
            return;
        }
        packet.hopLimit--;
        relayed.increment();
        maintenance.send(packet);
    }

    /** Drops a packet for an outside address that this node no longer reaches, and says so to whoever routed it here. */
    void noLongerGateway(DSRPacket<A> packet) {
        List<A> path = packet.meshPath();
        if (path.size() > 1 && Paths.last(path).equals(station.home) && complaints.tryAcquire()) {
            reportBreak(packet, packet.destination, Paths.reversed(path));
        }
        station.drops.noRoute.drop(packet.payload);
    }

    /** Answers the Acknowledgement Request in a packet whose next hop is this node. */
    void acknowledge(DSRPacket<A> packet, boolean repeated) {
        A previous = packet.previousHop();
        DSRPacket<A> ack = station.newPacket(previous);
        ack.options.add(new DSROption.Ack<>(packet.ackRequest, station.home, previous));
        acksSent.increment();
        if (!settings.isUnidirectional()) {
            station.transmit(ack, null);
            return;
        }
        if (repeated) {
            // Nothing confirms an acknowledgement, so a repeat is the only sign that its way back has broken.
            station.knowledge.find(previous).map(Way::path).ifPresent(path -> {
                for (int i = 1; i < path.size(); i++) {
                    station.knowledge.cache.removeLink(path.get(i - 1), path.get(i));
                }
            });
        }
        originate(ack);
    }

    /** Tells a packet's source that it uses something that we do not implement. */
    void complain(DSRPacket<A> cause, int errorType, List<Byte> detail) {
        A source = cause.source();
        if (source.isUnicast()
                && !source.equals(station.home)
                && settings.get(DSROptions.ROUTE_ERRORS)
                && complaints.tryAcquire()) {
            originate(errorPacket(new RouteError<>(errorType, cause.salvage, station.home, source, null, detail)));
        }
    }

    void errorReceived(RouteError<A> error) {
        A unreachable = error.unreachable();
        if (unreachable == null) {
            return;
        }
        station.trace("forgets the link from {} to {}", error.source(), unreachable);
        station.knowledge.reportedBroken(error.source(), unreachable);
        if (error.destination().equals(station.home)) {
            discovery.spread(error);
        }
        maintenance
                .recall(packet -> isOwn(packet) && Paths.indexOfLink(packet.path(), error.source(), unreachable) >= 0)
                .forEach(this::originate);
    }

    private boolean isOwn(DSRPacket<A> packet) {
        return station.home.equals(packet.origin) && packet.hasPayload();
    }

    private void sendOnCachedRoute(DSRPacket<A> packet, Way<A> way) {
        station.trace("sends packet {} by {}", packet.number, way.path());
        station.knowledge.used(way);
        if (packet.salvage > 0) {
            salvaged.increment();
        }
        packet.follow(way.path(), way.lastHopExternal());
        maintenance.send(packet);
    }

    private void linkBroke(A neighbor, List<DSRPacket<A>> stranded) {
        linksBroken.increment();
        station.context.note("lost its link to {}", neighbor);
        station.trace("has {} packets stranded on the link to {}", stranded.size(), neighbor);
        station.knowledge.forgetLink(station.home, neighbor);
        discovery.spread(unreachable(neighbor, station.home, 0));
        Set<A> told = new HashSet<>();
        for (DSRPacket<A> packet : stranded) {
            if (packet.has(DSROption.RouteReply.class)) {
                station.knowledge.blacklist.add(neighbor);
            }
            List<A> path = packet.path();
            // An error about an error could go back and forth for ever.
            if (!path.get(0).equals(station.home) && !packet.has(RouteError.class) && told.add(path.get(0))) {
                reportBreak(packet, neighbor, Paths.reversed(path.subList(0, path.indexOf(station.home) + 1)));
            }
        }
        // After the errors, as section 8.3.6 has it.
        stranded.forEach(packet -> {
            if (isOwn(packet)) {
                originate(packet);
            } else {
                salvage(packet);
            }
        });
    }

    private void salvage(DSRPacket<A> packet) {
        boolean possible = packet.hasPayload()
                && settings.get(DSROptions.SALVAGING)
                && packet.salvage < MAX_SALVAGE_COUNT
                && (settings.get(DSROptions.QUEUE_FOR_BROKEN_LINK)
                        || station.knowledge.find(packet.destination).isPresent());
        if (possible) {
            packet.salvage++;
            packet.options.removeIf(DSROption.RouteReply.class::isInstance);
            originate(packet);
        } else {
            station.giveUp(packet, station.drops.linkBroken);
        }
    }

    private void reportBreak(DSRPacket<A> cause, A neighbor, List<A> wayBack) {
        if (!settings.get(DSROptions.ROUTE_ERRORS)) {
            return;
        }
        DSRPacket<A> error = errorPacket(unreachable(neighbor, Paths.last(wayBack), cause.salvage));
        if (settings.isUnidirectional()) {
            originate(error);
        } else {
            sendAlong(error, wayBack);
        }
    }

    private RouteError<A> unreachable(A neighbor, A tell, int salvage) {
        return new RouteError<>(RouteError.NODE_UNREACHABLE, salvage, station.home, tell, neighbor, List.of());
    }

    private DSRPacket<A> errorPacket(RouteError<A> error) {
        DSRPacket<A> packet = station.newPacket(error.destination());
        packet.options.add(error);
        errorsSent.increment();
        return packet;
    }
}
