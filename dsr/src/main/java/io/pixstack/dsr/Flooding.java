package io.pixstack.dsr;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.Timer;
import io.pixstack.api.address.Address;
import io.pixstack.api.internal.Durations;
import io.pixstack.api.internal.RateLimit;
import io.pixstack.dsr.DSROption.RouteRequest;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Answers and relays other nodes' Route Requests (RFC 4728, section 8.2.2), and floods broadcasts on them. */
final class Flooding<A extends Address> {
    /** One reply and a spare. Each crosses the mesh hop by hop, so answering every copy would choke a slow channel. */
    private static final int MOST_REPLIES = 2;

    private static final int MOST_DELAYED = 64;

    private final Station<A> station;
    private final Context context;
    private final Router<A> router;
    private final Set<Timer> delayed = new LinkedHashSet<>();
    private final RateLimit requestRate;
    private final RateLimit relayedBroadcastRate;
    private final RateLimit ownBroadcastRate;
    private final Counter requestsRelayed;
    private final Counter repliesSent;
    private final Counter broadcastsSent;

    Flooding(Station<A> station, Router<A> router) {
        this.station = station;
        this.context = station.context;
        this.router = router;
        Duration hop = Durations.max(station.settings.smallHopTime(), Duration.ofMillis(1));
        requestRate = new RateLimit(context, hop.multipliedBy(2), 32);
        relayedBroadcastRate = new RateLimit(context, hop.multipliedBy(4), 16);
        ownBroadcastRate = new RateLimit(context, hop.multipliedBy(8), 8);
        requestsRelayed = context.counter("requests-relayed");
        repliesSent = context.counter("replies-sent");
        broadcastsSent = context.counter("broadcasts-sent");
    }

    /** Sends a packet of our own to every node within its hop limit. */
    void broadcast(DSRPacket<A> packet) {
        if (packet.hopLimit > 1 && !ownBroadcastRate.tryAcquire()) {
            station.drops.broadcastRate.drop(packet.payload);
            return;
        }
        station.addRequest(packet, station.carrier.broadcast(), packet.hopLimit);
        broadcastsSent.increment();
        station.transmit(packet, null);
    }

    /** Handles a request, and returns whether the packet's payload is for this node. */
    boolean received(DSRPacket<A> packet, RouteRequest<A> request) {
        if (packet.source().equals(station.home) || request.hops().contains(station.home)) {
            station.drops.duplicateRequest.count();
            return false;
        }
        List<A> travelled = Paths.join(packet.source(), request.hops(), station.home);
        if (travelled.size() - 1 > station.settings.maxHops()) {
            station.drops.hopLimit.count();
            return false;
        }
        station.learn(travelled);
        int copies = station.forwardedRequests.heard(
                new ForwardedRequestTable.Request<>(packet.source(), request.target(), request.identification()));
        boolean forUs = request.target().equals(station.home);
        if (copies > (forUs ? MOST_REPLIES : 1)) {
            station.drops.duplicateRequest.count();
            return false;
        }
        if (forUs) {
            reply(travelled);
            return true;
        }
        boolean broadcast = request.target().equals(station.carrier.broadcast());
        if (packet.hopLimit > 1 && travelled.size() <= station.settings.maxHops()) {
            relay(packet, request, broadcast);
        }
        return broadcast;
    }

    void close() {
        delayed.forEach(Timer::cancel);
        delayed.clear();
    }

    private void reply(List<A> travelled) {
        if (admit(requestRate, station.drops.requestRate)) {
            DSRPacket<A> reply = station.newPacket(travelled.get(0));
            reply.options.add(new DSROption.RouteReply<>(false, travelled.subList(1, travelled.size())));
            repliesSent.increment();
            afterJitter(() -> router.sendAlong(reply, Paths.reversed(travelled)));
        }
    }

    private void relay(DSRPacket<A> packet, RouteRequest<A> request, boolean broadcast) {
        if (broadcast
                ? !admit(relayedBroadcastRate, station.drops.broadcastRate)
                : !admit(requestRate, station.drops.requestRate)) {
            return;
        }
        RouteRequest<A> longer = new RouteRequest<>(
                request.identification(), request.target(), Paths.append(request.hops(), station.home));
        DSRPacket<A> copy = new DSRPacket<>(packet.header(), packet.payload).keep(context.nanoTime());
        copy.destination = station.carrier.broadcast();
        copy.hopLimit--;
        copy.nextHeader = packet.nextHeader;
        packet.options.forEach(option -> copy.options.add(option instanceof RouteRequest ? longer : option));
        if (station.checkFits(copy)) {
            requestsRelayed.increment();
            afterJitter(() -> station.transmit(copy, null));
        }
    }

    private boolean admit(RateLimit rate, DropReason refused) {
        boolean admitted = delayed.size() < MOST_DELAYED && rate.tryAcquire();
        if (!admitted) {
            refused.count();
        }
        return admitted;
    }

    private void afterJitter(Runnable action) {
        delayed.add(context.schedule(Durations.upTo(station.settings.broadcastJitter(), context.random()), () -> {
            delayed.removeIf(timer -> !timer.isRunning());
            action.run();
        }));
    }
}
