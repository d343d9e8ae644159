package io.pixstack.dsr.internal.routing;

import io.pixstack.api.Counter;
import io.pixstack.api.Timer;
import io.pixstack.api.address.Address;
import io.pixstack.api.internal.RateLimit;
import io.pixstack.api.internal.RecentMap;
import io.pixstack.dsr.DSROptions;
import io.pixstack.dsr.GratuitousReplyTable;
import io.pixstack.dsr.internal.LocalNode;
import io.pixstack.dsr.internal.Settings;
import io.pixstack.dsr.internal.wire.DSROption;
import io.pixstack.dsr.internal.wire.DSROption.RouteReply;
import io.pixstack.dsr.internal.wire.Packet;
import io.pixstack.dsr.internal.wire.Paths;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Sends Route Replies: as the target, from the cache, and unasked (RFC 4728, sections 8.2.3 to 8.2.5 and 3.4.3). */
public final class RouteReplies<A extends Address> {
    /** A reply from the cache that is waiting to see whether it is needed. */
    private record Held<A>(List<A> route, Timer timer) {}

    private record Discovery<A>(A initiator, A target) {}

    private final LocalNode<A> node;
    private final RouteLearning<A> routes;
    private final Settings settings;
    private final Router<A> router;
    private final List<Held<A>> held = new ArrayList<>();
    private final Map<Discovery<A>, Long> answeredAt = new RecentMap<>(() -> 64);
    private final RateLimit rate;
    private final Counter sent;
    private final Counter fromCache;
    private final Counter gratuitous;
    private final Counter withheld;

    public RouteReplies(LocalNode<A> node, RouteLearning<A> routes, Router<A> router) {
        this.node = node;
        this.routes = routes;
        this.settings = node.settings();
        this.router = router;
        rate = new RateLimit(node.context(), settings.smallHopTime().multipliedBy(2), 32);
        sent = node.context().counter("replies-sent");
        fromCache = node.context().counter("replies-from-cache");
        gratuitous = node.context().counter("replies-gratuitous");
        withheld = node.context().counter("replies-withheld");
    }

    /** Answers a request that has travelled here, for this node or for one outside the mesh behind it. */
    void asTarget(List<A> travelled, A target, boolean hasReturnRoute) {
        boolean external = !target.equals(node.home());
        List<A> route = external ? Paths.append(travelled, target) : travelled;
        if (route.size() - 1 <= settings.maxHops() && node.delays().admit(rate, node.drops().requestRate)) {
            boolean onRequest =
                    settings.isUnidirectional() && !hasReturnRoute && !trustsReturnRoute(route.get(0), target);
            answered(route.get(0), target);
            node.delays().after(node.delays().jitter(), () -> send(route, external, onRequest));
        }
    }

    /** Answers a request for another node if the cache allows, and returns whether it does. */
    boolean fromCache(List<A> travelled, A target) {
        if (!settings.get(DSROptions.REPLIES_FROM_CACHE)
                || (settings.isUnidirectional() && !trustsReturnRoute(travelled.get(0), target))) {
            return false;
        }
        List<A> route = new ArrayList<>(travelled);
        routes.cache()
                .find(target, settings.maxHops() - (travelled.size() - 1))
                .ifPresent(onward -> route.addAll(onward.subList(1, onward.size())));
        if (route.size() == travelled.size()
                || Paths.hasLoop(route)
                || !node.delays().admit(rate, node.drops().requestRate)) {
            return false;
        }
        answered(travelled.get(0), target);
        Runnable answer = () -> {
            fromCache.increment();
            send(route, false, false);
        };
        if (settings.get(DSROptions.PREVENT_REPLY_STORMS)) {
            // Each hop beyond the fewest possible waits for a reply and the first packet after it to be heard.
            int extraHops = route.size() - travelled.size() - 1;
            Duration turn = settings.get(DSROptions.BROADCAST_JITTER)
                    .dividedBy(2)
                    .plus(settings.smallHopTime().multipliedBy(2));
            held.removeIf(reply -> !reply.timer().isRunning());
            held.add(new Held<>(
                    route,
                    node.delays()
                            .after(
                                    turn.multipliedBy(extraHops)
                                            .plus(node.delays().jitter().dividedBy(2)),
                                    answer)));
        } else {
            node.delays().after(node.delays().jitter(), answer);
        }
        return true;
    }

    boolean isHoldingFor(A initiator) {
        for (int i = held.size() - 1; i >= 0; i--) {
            if (!held.get(i).timer().isRunning()) {
                held.remove(i);
            } else if (held.get(i).route().get(0).equals(initiator)) {
                return true;
            }
        }
        return false;
    }

    /** Withholds the replies that a passing packet shows to be needless. */
    void cancelNeedless(Packet<A> packet) {
        if (held.isEmpty()) {
            return;
        }
        List<A> known = packet.path();
        for (DSROption<A> option : packet.options) {
            if (option instanceof RouteReply<A> reply) {
                known = Paths.prepend(packet.destination, reply.hops());
            }
        }
        for (Held<A> reply : held) {
            List<A> route = reply.route();
            if (reply.timer().isRunning()
                    && known.get(0).equals(route.get(0))
                    && Paths.last(known).equals(Paths.last(route))
                    && known.size() <= route.size()) {
                reply.timer().cancel();
                withheld.increment();
                node.log().trace("withholds its reply {}, having heard {}", route, known);
            }
        }
    }

    /** Tells a packet's origin if this node has overheard it ahead of its turn. */
    void sendGratuitousReply(Packet<A> packet, List<A> path, A transmitter) {
        if (!packet.hasPayload() || !settings.sendsGratuitousReplies()) {
            return;
        }
        int from = path.indexOf(transmitter);
        int here = path.indexOf(node.home());
        if (from >= 0
                && here > from + 1
                && routes.blacklist().stateOf(transmitter) == Blacklist.State.CLEAR
                && node.tables()
                        .gratuitousReplies()
                        .add(
                                new GratuitousReplyTable.ShortCut<>(path.get(0), transmitter),
                                settings.get(DSROptions.GRAT_REPLY_HOLDOFF))
                && node.delays().admit(rate, node.drops().requestRate)) {
            List<A> shorter = new ArrayList<>(path.subList(0, from + 1));
            shorter.addAll(path.subList(here, path.size()));
            gratuitous.increment();
            node.delays().after(node.delays().jitter(), () -> send(shorter, false, false));
        }
    }

    /**
     * Returns whether a reply may trust the cache's route to an initiator. Over one-way links nothing confirms a reply, and
     * an initiator that soon asks for the same target again cannot have had the last one.
     */
    private boolean trustsReturnRoute(A initiator, A target) {
        Long before = answeredAt.get(new Discovery<>(initiator, target));
        boolean askedAgain = before != null
                && node.context().nanoTime() - before
                        < settings.untilNextRequest().toNanos();
        return !askedAgain && routes.find(initiator).isPresent();
    }

    private void answered(A initiator, A target) {
        if (settings.isUnidirectional()) {
            answeredAt.put(new Discovery<>(initiator, target), node.context().nanoTime());
        }
    }

    private void send(List<A> route, boolean lastHopExternal, boolean onRequest) {
        A initiator = route.get(0);
        Packet<A> reply = node.packets().newPacket(initiator);
        reply.options.add(new RouteReply<>(lastHopExternal, route.subList(1, route.size())));
        sent.increment();
        node.log().trace("tells {} the route {}", initiator, route);
        if (!settings.isUnidirectional()) {
            // Reversing the route tests that each link works in both directions.
            router.sendAlong(reply, Paths.reversed(route.subList(0, route.indexOf(node.home()) + 1)));
        } else if (onRequest) {
            // The initiator could not answer a plain request, having no route here yet.
            node.output().sendRequest(reply, initiator, settings.maxHops());
        } else {
            routes.find(initiator)
                    .ifPresentOrElse(back -> router.sendAlong(reply, back.path()), node.drops().noRoute::count);
        }
    }
}
