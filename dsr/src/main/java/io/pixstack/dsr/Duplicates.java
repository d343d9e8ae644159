package io.pixstack.dsr;

import io.pixstack.api.Message;
import io.pixstack.api.address.Address;

/**
 * Recognises a packet that has been here before. The payload is part of a packet's identity, so a number that has
 * wrapped, or that a restarted node uses again, does not make a new packet look old.
 */
final class Duplicates<A extends Address> {
    /** Each time that a packet is salvaged, it can wait once for a route and once for its turn. */
    private static final int TIMEOUTS_IN_A_LIFE = 2 * (Router.MAX_SALVAGE_COUNT + 1);

    private final Station<A> station;
    private final Fingerprints seen = new Fingerprints();
    private final Message addressBytes;

    Duplicates(Station<A> station) {
        this.station = station;
        this.addressBytes = Message.allocate(station.carrier.addressType().length());
    }

    /** Returns whether a packet is new to its destination, by whatever route it came. */
    boolean isFirstArrival(DSRPacket<A> packet) {
        return isNew(identity(packet));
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
        return isNew(hash);
    }

    private boolean isNew(long hash) {
        return !seen.add(hash, station.context.nanoTime(), TIMEOUTS_IN_A_LIFE * station.settings.sendBufferNanos());
    }

    private long identity(DSRPacket<A> packet) {
        return Hash.mix(mix(Hash.mix(1, packet.number), packet.source()), packet.payload, packet.payload.length());
    }

    private long mix(long hash, A address) {
        station.carrier.addressType().write(address, addressBytes, 0);
        return Hash.mix(hash, addressBytes, addressBytes.length());
    }
}
