package io.pixstack.dsr.internal.routing;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Counter;
import io.pixstack.api.address.Address;
import io.pixstack.api.internal.RateLimit;
import io.pixstack.dsr.DSROptions;
import io.pixstack.dsr.internal.LocalNode;
import io.pixstack.dsr.internal.Settings;
import io.pixstack.dsr.internal.maintenance.LinkListener;
import io.pixstack.dsr.internal.maintenance.RouteMaintenance;
import io.pixstack.dsr.internal.routing.RouteLearning.Route;
import io.pixstack.dsr.internal.wire.DSROption;
import io.pixstack.dsr.internal.wire.DSROption.RouteError;
import io.pixstack.dsr.internal.wire.Packet;
import io.pixstack.dsr.internal.wire.Paths;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Puts packets on routes, moves them along, and deals with links that break (RFC 4728, sections 8.1 and 8.3.4 to 8.3.6). */
public final class Router<A extends Address> implements LinkListener<A> {
    static final int MAX_SALVAGE_COUNT = 15;

    private final LocalNode<A> node;
    private final RouteLearning<A> routes;
    private final Settings settings;
    private final Congestion congestion;
    private final RouteDiscovery<A> discovery;
    private final RouteMaintenance<A> maintenance;
    private final RateLimit errorRate;
    private final Counter relayed;
    private final Counter salvaged;
    private final Counter acksSent;
    private final Counter errorsSent;
    private final Counter linksBroken;

    public Router(LocalNode<A> node, RouteLearning<A> routes) {
        this.node = node;
        this.routes = routes;
        settings = node.settings();
        congestion = new Congestion(node);
        discovery = new RouteDiscovery<>(node, routes, congestion, this::sendOnCachedRoute);
        maintenance = new RouteMaintenance<>(node, this);
        errorRate = new RateLimit(node.context(), settings.get(DSROptions.REQUEST_PERIOD), 4);
        relayed = node.context().counter("packets-relayed");
        salvaged = node.context().counter("packets-salvaged");
        acksSent = node.context().counter("acks-sent");
        errorsSent = node.context().counter("errors-sent");
        linksBroken = node.context().counter("links-broken");
    }

    Congestion congestion() {
        return congestion;
    }

    RouteDiscovery<A> discovery() {
        return discovery;
    }

    public RouteMaintenance<A> maintenance() {
        return maintenance;
    }

    public void close() {
        discovery.close();
        maintenance.close();
    }

    /** Sends a packet on the best route from here, finding one first if need be. */
    public void originate(Packet<A> packet) {
        routes.findLikely(packet.destination)
                .ifPresentOrElse(route -> sendOnCachedRoute(packet, route), () -> discovery.await(packet));
    }

    /** Returns whether the queue that a packet for a destination would join has room. */
    public boolean hasRoom(A destination) {
        return routes.find(destination)
                .map(route -> maintenance.hasRoom(route.path().get(1)))
                .orElseGet(() -> discovery.hasRoom(destination));
    }

    /** Sends a packet of our own along a path that starts here. */
    void sendAlong(Packet<A> packet, List<A> path) {
        packet.follow(path, false);
        maintenance.send(packet);
    }

    /** Passes on a packet whose source route names this node next. */
    void relay(Packet<A> packet) {
        packet.route = requireNonNull(packet.route).advanced();
        if (packet.hopLimit <= 1 && !node.siblings().contains(packet.nextHop())) {
            node.drops().hopLimit.drop(packet.payload);
            if (packet.hasPayload()) {
                node.callbacks().expired(packet);
            }
            return;
        }
        packet.hopLimit--;
        relayed.increment();
        maintenance.send(packet);
    }

    /** Drops a packet for an outside address that this node no longer reaches, and says so to whoever routed it here. */
    void noLongerGateway(Packet<A> packet) {
        List<A> path = packet.meshPath();
        if (path.size() > 1 && Paths.last(path).equals(node.home()) && errorRate.tryAcquire()) {
            reportBreak(packet, packet.destination, Paths.reversed(path));
        }
        node.drops().noRoute.drop(packet.payload);
    }

    /** Answers the Acknowledgement Request in a packet whose next hop is this node. */
    void acknowledge(Packet<A> packet, boolean repeated) {
        A previous = packet.previousHop();
        Packet<A> ack = node.packets().newPacket(previous);
        ack.options.add(new DSROption.Ack<>(packet.ackRequest, node.home(), previous));
        acksSent.increment();
        if (!settings.isUnidirectional()) {
            node.output().transmit(ack, null);
            return;
        }
        if (repeated) {
            // Nothing confirms an acknowledgement, so a repeat is the only sign that its route has broken.
            routes.find(previous).map(Route::path).ifPresent(path -> {
                for (int i = 1; i < path.size(); i++) {
                    routes.cache().removeLink(path.get(i - 1), path.get(i));
                }
            });
        }
        originate(ack);
    }

    /** Tells a packet's source that it uses something that we do not implement. */
    void reportUnsupported(Packet<A> cause, int errorType, List<Byte> detail) {
        A source = cause.source();
        if (source.isUnicast()
                && !source.equals(node.home())
                && settings.get(DSROptions.ROUTE_ERRORS)
                && errorRate.tryAcquire()) {
            originate(errorPacket(new RouteError<>(errorType, cause.salvage, node.home(), source, null, detail)));
        }
    }

    void errorReceived(RouteError<A> error) {
        A unreachable = error.unreachable();
        if (unreachable == null) {
            return;
        }
        node.log().trace("forgets the link from {} to {}", error.source(), unreachable);
        routes.reportedBroken(error.source(), unreachable);
        if (error.destination().equals(node.home())) {
            discovery.spread(error);
        }
        maintenance
                .recall(packet -> isOwn(packet) && Paths.indexOfLink(packet.path(), error.source(), unreachable) >= 0)
                .forEach(this::originate);
        spareAbsent(unreachable);
    }

    /** Learns of a break from an error that is on its way to another node. */
    void errorOverheard(A source, A unreachable) {
        routes.forgetLink(source, unreachable);
        spareAbsent(unreachable);
    }

    /** Gives up a neighbour that others have found absent, if it is not answering this node either. */
    private void spareAbsent(A neighbor) {
        if (routes.absent().isLost(neighbor)) {
            maintenance.giveUpIfFailing(neighbor);
        }
    }

    private boolean isOwn(Packet<A> packet) {
        return node.home().equals(packet.origin) && packet.hasPayload();
    }

    private void sendOnCachedRoute(Packet<A> packet, Route<A> route) {
        node.log().trace("sends packet {} by {}", packet.number, route.path());
        routes.used(route);
        if (packet.salvage > 0) {
            salvaged.increment();
        }
        packet.follow(route.path(), route.lastHopExternal());
        maintenance.send(packet);
    }

    @Override
    public void linkTried(A neighbor, boolean delivered) {
        routes.observed(neighbor, delivered);
    }

    @Override
    public void linkBroke(A neighbor, List<Packet<A>> stranded) {
        linksBroken.increment();
        node.context().note("lost its link to {}", neighbor);
        node.log().trace("has {} packets stranded on the link to {}", stranded.size(), neighbor);
        routes.forgetLink(node.home(), neighbor);
        discovery.spread(unreachable(neighbor, node.home(), 0));
        Set<A> notified = new HashSet<>();
        for (Packet<A> packet : stranded) {
            if (packet.has(DSROption.RouteReply.class) && !packet.has(RouteError.class)) {
                routes.blacklist().add(neighbor);
            }
            List<A> path = packet.path();
            // An error about an error could go back and forth for ever.
            if (!path.get(0).equals(node.home()) && !packet.has(RouteError.class) && notified.add(path.get(0))) {
                reportBreak(packet, neighbor, Paths.reversed(path.subList(0, path.indexOf(node.home()) + 1)));
            }
        }
        // Salvaging comes after the Route Errors (section 8.3.6).
        stranded.forEach(packet -> {
            if (isOwn(packet)) {
                originate(packet);
            } else {
                salvage(packet);
            }
        });
    }

    private void salvage(Packet<A> packet) {
        boolean possible = packet.hasPayload()
                && settings.get(DSROptions.SALVAGING)
                && packet.salvage < MAX_SALVAGE_COUNT / congestion.slowdown()
                && (settings.get(DSROptions.QUEUE_FOR_BROKEN_LINK)
                        || routes.find(packet.destination).isPresent());
        if (possible) {
            packet.salvage++;
            packet.confirmsPassively = false;
            packet.options.removeIf(DSROption.RouteReply.class::isInstance);
            originate(packet);
        } else {
            node.output().giveUp(packet, node.drops().linkBroken);
        }
    }

    private void reportBreak(Packet<A> cause, A neighbor, List<A> returnRoute) {
        if (!settings.get(DSROptions.ROUTE_ERRORS)) {
            return;
        }
        Packet<A> error = errorPacket(unreachable(neighbor, Paths.last(returnRoute), cause.salvage));
        if (settings.isUnidirectional()) {
            originate(error);
        } else {
            if (cause.hasPayload() && settings.get(DSROptions.SALVAGING)) {
                offerRepair(error, returnRoute, cause.destination);
            }
            sendAlong(error, returnRoute);
        }
    }

    /** Adds the way round a break to its error, if this node knows one. That spares the origin a flood. */
    private void offerRepair(Packet<A> error, List<A> returnRoute, A destination) {
        routes.findLikely(destination).ifPresent(onward -> {
            List<A> repaired = Paths.splice(Paths.reversed(returnRoute), onward.path());
            DSROption<A> reply =
                    new DSROption.RouteReply<>(onward.lastHopExternal(), repaired.subList(1, repaired.size()));
            error.follow(returnRoute, false);
            error.ackRequest = 0;
            error.options.add(reply);
            if (repaired.size() - 1 > settings.maxHops()
                    || node.output().length(error) > node.carrier().mtu()) {
                error.options.remove(reply);
            }
        });
    }

    private RouteError<A> unreachable(A neighbor, A errorDestination, int salvage) {
        return new RouteError<>(
                RouteError.NODE_UNREACHABLE, salvage, node.home(), errorDestination, neighbor, List.of());
    }

    private Packet<A> errorPacket(RouteError<A> error) {
        Packet<A> packet = node.packets().newPacket(error.destination());
        packet.options.add(error);
        errorsSent.increment();
        return packet;
    }
}
