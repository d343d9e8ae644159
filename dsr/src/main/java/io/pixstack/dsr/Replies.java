package io.pixstack.dsr;

import io.pixstack.api.Counter;
import io.pixstack.api.Timer;
import io.pixstack.api.address.Address;
import io.pixstack.api.internal.RateLimit;
import io.pixstack.dsr.DSROption.RouteReply;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Sends Route Replies: as the target, from the cache, and unasked (RFC 4728, sections 8.2.3 to 8.2.5 and 3.4.3). */
final class Replies<A extends Address> {
    /** A reply from the cache that is waiting to see whether it is needed. */
    private record Held<A>(List<A> route, Timer timer) {}

    private record Question<A>(A initiator, A target) {}

    private final Station<A> station;
    private final Settings settings;
    private final Router<A> router;
    private final List<Held<A>> held = new ArrayList<>();
    private final Map<Question<A>, Long> answeredAt = new RecentMap<>(() -> 64);
    private final RateLimit rate;
    private final Counter sent;
    private final Counter fromCache;
    private final Counter gratuitous;
    private final Counter withheld;

    Replies(Station<A> station, Router<A> router) {
        this.station = station;
        this.settings = station.settings;
        this.router = router;
        rate = new RateLimit(station.context, settings.smallHopTime().multipliedBy(2), 32);
        sent = station.context.counter("replies-sent");
        fromCache = station.context.counter("replies-from-cache");
        gratuitous = station.context.counter("replies-gratuitous");
        withheld = station.context.counter("replies-withheld");
    }

    /** Answers a request that has travelled here, for this node or for one outside the mesh behind it. */
    void asTarget(List<A> travelled, A target, boolean broughtWayBack) {
        boolean external = !target.equals(station.home);
        List<A> route = external ? Paths.append(travelled, target) : travelled;
        if (route.size() - 1 <= settings.maxHops() && station.admit(rate, station.drops.requestRate)) {
            boolean onRequest = settings.isUnidirectional() && !broughtWayBack && !trustsWayBack(route.get(0), target);
            answered(route.get(0), target);
            station.after(station.jitter(), () -> send(route, external, onRequest));
        }
    }

    /** Answers a request for another node if the cache allows, and returns whether it does. */
    boolean fromCache(List<A> travelled, A target) {
        if (!settings.get(DSROptions.REPLIES_FROM_CACHE)
                || (settings.isUnidirectional() && !trustsWayBack(travelled.get(0), target))) {
            return false;
        }
        List<A> route = new ArrayList<>(travelled);
        station.knowledge
                .cache
                .find(target, settings.maxHops() - (travelled.size() - 1))
                .ifPresent(onward -> route.addAll(onward.subList(1, onward.size())));
        if (route.size() == travelled.size()
                || Paths.hasLoop(route)
                || !station.admit(rate, station.drops.requestRate)) {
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
                    station.after(
                            turn.multipliedBy(extraHops).plus(station.jitter().dividedBy(2)), answer)));
        } else {
            station.after(station.jitter(), answer);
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
    void noticed(DSRPacket<A> packet) {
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
                station.trace("withholds its reply {}, having heard {}", route, known);
            }
        }
    }

    /** Tells a packet's origin if this node has overheard it ahead of its turn. */
    void offerShortCut(DSRPacket<A> packet, List<A> path, A transmitter) {
        if (!packet.hasPayload() || !settings.offersShortCuts()) {
            return;
        }
        int from = path.indexOf(transmitter);
        int here = path.indexOf(station.home);
        if (from >= 0
                && here > from + 1
                && station.knowledge.blacklist.stateOf(transmitter) == Blacklist.State.CLEAR
                && station.gratuitousReplies.add(
                        new GratuitousReplyTable.ShortCut<>(path.get(0), transmitter),
                        settings.get(DSROptions.GRAT_REPLY_HOLDOFF))
                && station.admit(rate, station.drops.requestRate)) {
            List<A> shorter = new ArrayList<>(path.subList(0, from + 1));
            shorter.addAll(path.subList(here, path.size()));
            gratuitous.increment();
            station.after(station.jitter(), () -> send(shorter, false, false));
        }
    }

    /**
     * Returns whether a reply may trust the cache's way to an initiator. Over one-way links nothing confirms a reply, and
     * an initiator that soon asks for the same target again cannot have had the last one.
     */
    private boolean trustsWayBack(A initiator, A target) {
        Long before = answeredAt.get(new Question<>(initiator, target));
        boolean askedAgain = before != null
                && station.context.nanoTime() - before
                        < settings.untilNextRequest().toNanos();
        return !askedAgain && station.knowledge.find(initiator).isPresent();
    }

    private void answered(A initiator, A target) {
        if (settings.isUnidirectional()) {
            answeredAt.put(new Question<>(initiator, target), station.context.nanoTime());
        }
    }

    private void send(List<A> route, boolean lastHopExternal, boolean onRequest) {
        A initiator = route.get(0);
        DSRPacket<A> reply = station.newPacket(initiator);
        reply.options.add(new RouteReply<>(lastHopExternal, route.subList(1, route.size())));
        sent.increment();
        station.trace("tells {} the route {}", initiator, route);
        if (!settings.isUnidirectional()) {
            // Going back the same way tests that each link works in both directions.
            router.sendAlong(reply, Paths.reversed(route.subList(0, route.indexOf(station.home) + 1)));
        } else if (onRequest) {
            // The initiator could not answer a plain request, having no route here yet.
            station.sendRequest(reply, initiator, settings.maxHops());
        } else {
            station.knowledge
                    .find(initiator)
                    .ifPresentOrElse(way -> router.sendAlong(reply, way.path()), station.drops.noRoute::count);
        }
    }
}
