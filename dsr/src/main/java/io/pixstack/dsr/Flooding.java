package io.pixstack.dsr;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.address.Address;
import io.pixstack.api.internal.RateLimit;
import io.pixstack.dsr.DSROption.RouteRequest;
import java.time.Duration;
import java.util.List;

/** Handles other nodes' Route Requests (RFC 4728, section 8.2.2), and floods broadcasts on them. */
final class Flooding<A extends Address> {
    /** One reply and a spare. Each crosses the mesh hop by hop, so answering every copy would choke a slow channel. */
    private static final int MOST_REPLIES = 2;

    private final Station<A> station;
    private final Replies<A> replies;
    private final RateLimit requestRate;
    private final RateLimit probeRate;
    private final RateLimit relayedBroadcastRate;
    private final RateLimit ownBroadcastRate;
    private final Counter requestsRelayed;
    private final Counter broadcastsSent;

    Flooding(Station<A> station, Replies<A> replies) {
        this.station = station;
        this.replies = replies;
        Context context = station.context;
        Duration hop = station.settings.smallHopTime();
        requestRate = new RateLimit(context, hop.multipliedBy(2), 32);
        probeRate = new RateLimit(context, station.settings.get(DSROptions.REQUEST_PERIOD), 4);
        relayedBroadcastRate = new RateLimit(context, hop.multipliedBy(4), 16);
        ownBroadcastRate = new RateLimit(context, hop.multipliedBy(8), 8);
        requestsRelayed = context.counter("requests-relayed");
        broadcastsSent = context.counter("broadcasts-sent");
    }

    /** Sends a packet of our own to every node within its hop limit. */
    void broadcast(DSRPacket<A> packet) {
        if (packet.hopLimit > 1 && !ownBroadcastRate.tryAcquire()) {
            station.drops.broadcastRate.drop(packet.payload);
            return;
        }
        broadcastsSent.increment();
        station.sendRequest(packet, station.carrier.broadcast(), packet.hopLimit);
    }

    /** Handles a request, and returns whether the packet's payload is for this node. */
    boolean received(DSRPacket<A> packet, RouteRequest<A> request) {
        List<A> before = Paths.prepend(packet.source(), request.hops());
        A neighbor = Paths.last(before);
        int ours = before.indexOf(station.home);
        if (ours >= 0) {
            if (ours == before.size() - 2) {
                station.knowledge.blacklist.remove(neighbor);
            }
            station.drops.duplicateRequest.count();
            return false;
        }
        if (before.size() > station.settings.maxHops()) {
            station.drops.hopLimit.count();
            return false;
        }
        boolean broadcast = request.target().equals(station.carrier.broadcast());
        boolean forUs = request.target().equals(station.home);
        // A request straight from its initiator is always answered, or two nodes that doubt each other would never
        // stop.
        if (!(forUs && before.size() == 1) && isBlacklisted(neighbor)) {
            station.drops.blacklisted.count();
            return broadcast && packet.hopLimit == 1;
        }
        List<A> travelled = Paths.append(before, station.home);
        station.knowledge.learnTravelled(travelled);
        int copies = station.forwardedRequests.heard(
                new ForwardedRequestTable.Request<>(packet.source(), request.target(), request.identification()));
        boolean behindUs = !forUs
                && !broadcast
                && !before.contains(request.target())
                && station.knowledge.isGatewayFor(request.target());
        if (copies > ((forUs || behindUs) && !station.settings.isUnidirectional() ? MOST_REPLIES : 1)) {
            station.drops.duplicateRequest.count();
            return false;
        }
        if (forUs || behindUs) {
            replies.asTarget(travelled, request.target(), packet.has(DSROption.RouteReply.class));
            return true;
        }
        // What rides on a request must get to its target.
        boolean bare = !broadcast && !packet.hasPayload() && !packet.has(DSROption.RouteReply.class);
        if (!(bare && replies.fromCache(travelled, request.target()))
                && travelled.size() <= station.settings.maxHops()) {
            relay(packet, request, broadcast);
        }
        return broadcast;
    }

    private boolean isBlacklisted(A neighbor) {
        Blacklist.State state = station.knowledge.blacklist.stateOf(neighbor);
        if (state == Blacklist.State.QUESTIONABLE && probeRate.tryAcquire()) {
            station.trace("asks whether {} hears {} again", neighbor, station.home);
            station.sendRequest(station.newPacket(neighbor), neighbor, 1);
        }
        return state != Blacklist.State.CLEAR;
    }

    private void relay(DSRPacket<A> packet, RouteRequest<A> request, boolean broadcast) {
        boolean toSiblings = !station.siblings.isEmpty()
                && (!broadcast || packet.hopLimit > 1)
                && !station.siblings.containsKey(packet.previousHop());
        if ((packet.hopLimit <= 1 && !toSiblings)
                || !station.admit(
                        broadcast ? relayedBroadcastRate : requestRate,
                        broadcast ? station.drops.broadcastRate : station.drops.requestRate)) {
            return;
        }
        RouteRequest<A> longer = new RouteRequest<>(
                request.identification(), request.target(), Paths.append(request.hops(), station.home));
        DSRPacket<A> copy = packet.duplicate(packet.payload).keep(station.context.nanoTime());
        copy.destination = station.carrier.broadcast();
        copy.hopLimit--;
        copy.options.replaceAll(option -> option instanceof RouteRequest ? longer : option);
        if (toSiblings) {
            station.siblings.values().forEach(sibling -> sibling.fromSibling(copy));
        }
        if (copy.hopLimit > 0 && station.checkFits(copy)) {
            requestsRelayed.increment();
            station.after(station.jitter(), () -> station.transmit(copy, null));
        }
    }
}
