package io.pixstack.dsr;

import io.pixstack.api.address.Address;
import java.util.ArrayList;
import java.util.List;

/** Takes a received packet through its options (RFC 4728, sections 8.1.4 to 8.1.6). */
final class Reception<A extends Address> {
    private static final int UNKNOWN_ACTION = 0x60;
    private static final int REMOVE = 0x20;
    private static final int MARK = 0x40;
    private static final int DROP = 0x60;

    private final Station<A> station;
    private final Router<A> router;
    private final Flooding<A> flooding;
    private final Duplicates<A> duplicates;

    Reception(Station<A> station, Router<A> router, Flooding<A> flooding) {
        this.station = station;
        this.router = router;
        this.flooding = flooding;
        this.duplicates = new Duplicates<>(station);
    }

    /** Returns whether the packet has a payload that the layer above is to have. */
    boolean process(DSRPacket<A> packet) {
        Fault fault = station.format.read(packet);
        fault = fault == null ? station.format.checkRoutes(packet) : fault;
        if (fault != null) {
            station.drops.of(fault).drop(packet.payload);
            return false;
        }
        router.maintenance.heard(packet.previousHop());
        DSROption.RouteRequest<A> request = packet.request();
        if (request == null && !packet.nextHop().equals(station.home)) {
            station.drops.overheard.count();
            return false;
        }
        if (request == null && packet.ackRequest != DSRPacket.NO_ACK_REQUEST && !packet.has(DSROption.Ack.class)) {
            router.maintenance.acknowledge(packet);
        }
        if (!treatUnknownOptions(packet)) {
            station.drops.unknownOption.drop(packet.payload);
            return false;
        }
        boolean forUs = request == null ? routed(packet) : flooded(packet, request);
        router.discovery.routesLearned();
        return forUs && packet.hasPayload();
    }

    private boolean flooded(DSRPacket<A> packet, DSROption.RouteRequest<A> request) {
        boolean forUs = flooding.received(packet, request);
        packet.destination = request.target();
        return forUs && packet.hasPayload() && countIfRepeat(duplicates.isFirstArrival(packet));
    }

    private boolean routed(DSRPacket<A> packet) {
        boolean arrived = packet.hopsLeft() == 1;
        boolean bareAck = arrived && packet.ackRequest == DSRPacket.NO_ACK_REQUEST && !packet.hasPayload();
        if (!bareAck
                && !countIfRepeat(arrived ? duplicates.isFirstArrival(packet) : duplicates.isFirstPassage(packet))) {
            return false;
        }
        station.learn(packet.path());
        for (DSROption<A> option : packet.options) {
            if (option instanceof DSROption.RouteReply<A> reply) {
                station.learn(Paths.prepend(packet.destination, reply.hops()));
            } else if (option instanceof DSROption.RouteError<A> error) {
                router.errorReceived(error);
            } else if (option instanceof DSROption.Ack<A> ack) {
                router.maintenance.ackReceived(ack);
            }
        }
        if (!arrived) {
            router.relay(packet);
        }
        return arrived;
    }

    private boolean countIfRepeat(boolean first) {
        if (!first) {
            station.drops.duplicate.count();
        }
        return first;
    }

    /** Removes or marks each as its type says, and returns false if one says to drop the packet. */
    private boolean treatUnknownOptions(DSRPacket<A> packet) {
        for (int i = packet.options.size() - 1; i >= 0; i--) {
            if (packet.options.get(i) instanceof DSROption.Unknown<A> unknown) {
                int action = unknown.type() & UNKNOWN_ACTION;
                if (action == DROP) {
                    return false;
                } else if (action == REMOVE) {
                    packet.options.remove(i);
                } else if (action == MARK && !unknown.data().isEmpty()) {
                    List<Byte> data = new ArrayList<>(unknown.data());
                    data.set(0, (byte) (data.get(0) | 0x80));
                    packet.options.set(i, new DSROption.Unknown<>(unknown.type(), data));
                }
            }
        }
        return true;
    }
}
