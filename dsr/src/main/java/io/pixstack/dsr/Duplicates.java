package io.pixstack.dsr;

import io.pixstack.api.Message;
import io.pixstack.api.address.Address;

/**
 * Recognises a packet that has been here before. What it carries is part of a packet's identity, so a number that has
 * wrapped, or that a restarted node uses again, does not make a new packet look old.
 */
final class Duplicates<A extends Address> {
    /** Each time that a packet is salvaged, it can wait once for a route and once for its turn. */
    private static final int TIMEOUTS_IN_A_LIFE = 2 * (Router.MAX_SALVAGE_COUNT + 1);

    /** A relay's copies all have one salvage count. It had better forget early, since the destination will not. */
    private static final int TIMEOUTS_ON_A_ROUTE = 2;

    private final Station<A> station;
    private final Fingerprints seen = new Fingerprints();
    private final Message addressBytes;

    Duplicates(Station<A> station) {
        this.station = station;
        this.addressBytes = Message.allocate(station.carrier.addressType().length());
    }

    /** Returns whether a packet is new to its destination, by whatever route it came. */
    boolean isFirstArrival(DSRPacket<A> packet) {
        return isNew(identity(packet), TIMEOUTS_IN_A_LIFE);
    }

    /** Returns whether a packet is new to a relay. One that returns on another route has been rerouted, and must pass. */
    boolean isFirstPassage(DSRPacket<A> packet, A relay) {
        long hash = mix(identity(packet), relay);
        DSROption.SourceRoute<A> route = packet.route;
        if (route != null) {
            hash = Hash.mix(hash, route.salvage() * 256L + route.segmentsLeft());
            for (int i = 0; i < route.hops().size(); i++) {
                hash = mix(hash, route.hops().get(i));
            }
        }
        return isNew(hash, TIMEOUTS_ON_A_ROUTE);
    }

    private boolean isNew(long hash, int timeouts) {
        return !seen.add(hash, station.context.nanoTime(), timeouts * station.settings.sendBufferNanos());
    }

    private long identity(DSRPacket<A> packet) {
        long hash = mix(
                mix(Hash.mix(1, ((long) packet.nextHeader << 16) | packet.number), packet.source()),
                packet.destination);
        if (packet.hasPayload()) {
            return Hash.mix(hash, packet.payload, packet.payload.length());
        }
        for (DSROption<A> option : packet.options) {
            // Relays change the other options.
            if (option instanceof DSROption.RouteReply || option instanceof DSROption.RouteError) {
                hash = Hash.mix(hash, option.hashCode());
            }
        }
        return hash;
    }

    private long mix(long hash, A address) {
        station.carrier.addressType().write(address, addressBytes, 0);
        return Hash.mix(hash, addressBytes, addressBytes.length());
    }
}
