package io.pixstack.dsr;

import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.dsr.DSROption.RouteError;
import java.util.ArrayList;
import java.util.List;
import java.util.ListIterator;

/** Takes a received packet through its options (RFC 4728, sections 8.1.4 to 8.1.6). */
final class Reception<A extends Address> {
    private static final int WANTS_ERROR = 0x80;
    private static final int UNKNOWN_ACTION = 0x60;
    private static final int REMOVE = 0x20;
    private static final int MARK = 0x40;
    private static final int DROP = 0x60;

    /** Siblings share it, so that a node delivers a packet once whichever interfaces hear it. */
    Duplicates<A> duplicates;

    private final Station<A> station;
    private final Router<A> router;
    private final Replies<A> replies;
    private final Flooding<A> flooding;
    private final FamiliarRoutes familiar = new FamiliarRoutes();
    private boolean closed;

    Reception(Station<A> station, Router<A> router, Replies<A> replies, Flooding<A> flooding) {
        this.station = station;
        this.router = router;
        this.replies = replies;
        this.flooding = flooding;
        this.duplicates = new Duplicates<>(station);
    }

    void fromLink(CarrierHeader<A> header, Message message) {
        long fingerprint = FamiliarRoutes.fingerprint(header, station.home, message);
        FamiliarRoutes.Kind kind = familiar.find(fingerprint, station.context.nanoTime());
        boolean known = kind != FamiliarRoutes.Kind.NEW && !replies.isHoldingFor(header.source());
        if (known && kind == FamiliarRoutes.Kind.FOR_ANOTHER) {
            station.drops.overheard.count();
        } else {
            read(new DSRPacket<>(header, message), fingerprint, known);
        }
    }

    private void read(DSRPacket<A> packet, long fingerprint, boolean known) {
        Fault fault = station.format.read(packet);
        fault = fault == null && !known ? station.format.checkRoutes(packet) : fault;
        if (fault != null) {
            station.drops.of(fault).drop(packet.payload);
            // Without its flow we cannot tell whether an overheard packet was meant for us.
            if (fault == Fault.FLOW_STATE
                    && (!station.carrier.overhears() || packet.destination.equals(station.home))) {
                router.complain(packet, RouteError.FLOW_STATE_NOT_SUPPORTED, List.of());
            }
            return;
        }
        A transmitter = packet.previousHop();
        if (transmitter.equals(station.home) || station.siblings.containsKey(transmitter)) {
            station.drops.overheard.count();
            return;
        }
        long memory = station.settings.familiarNanos();
        if (!known && memory > 0 && packet.options.isEmpty() && packet.ackRequest == DSRPacket.NO_ACK_REQUEST) {
            familiar.add(fingerprint, packet.nextHop().equals(station.home), station.context.nanoTime() + memory);
        }
        station.logPacket("hears", packet);
        if (!known) {
            station.module.heardFrom(transmitter);
        }
        router.maintenance.heard(transmitter, packet);
        process(packet, known);
    }

    /** Takes a copy of a packet from another of this node's interfaces. That step uses up no hop. */
    void fromSibling(DSRPacket<A> packet) {
        DSRPacket<A> copy = packet.duplicate(packet.payload).keep(station.context.nanoTime());
        copy.hopLimit++;
        station.context.post(() -> {
            if (closed) {
                station.drops.closed.drop(copy.payload);
            } else {
                process(copy, false);
            }
        });
    }

    void close() {
        closed = true;
    }

    private void process(DSRPacket<A> packet, boolean known) {
        DSROption.RouteRequest<A> request = packet.request();
        if (request != null) {
            flooded(packet, request);
        } else if (packet.nextHop().equals(station.home)) {
            routed(packet, known);
        } else {
            overheard(packet);
        }
        router.discovery.routesLearned();
    }

    private void flooded(DSRPacket<A> packet, DSROption.RouteRequest<A> request) {
        if (!treatUnknownOptions(packet, false)) {
            return;
        }
        boolean ours = packet.source().equals(station.home);
        // First, so that no reply from the cache uses a link that the request says is broken.
        if (!ours && packet.options.size() > 1 && duplicates.isFirstPassage(packet, station.home)) {
            takeOptions(packet, request.target());
        }
        boolean forUs = flooding.received(packet, request) && !station.siblings.containsKey(packet.source());
        packet.destination = request.target();
        if (forUs && packet.hasPayload() && countIfRepeat(duplicates.isFirstArrival(packet))) {
            deliver(packet);
        }
    }

    private void routed(DSRPacket<A> packet, boolean known) {
        boolean arrived = packet.hopsLeft() <= 1;
        boolean isAck = packet.has(DSROption.Ack.class);
        boolean first = (isAck && !packet.hasPayload())
                || (arrived ? duplicates.isFirstArrival(packet) : duplicates.isFirstPassage(packet, station.home));
        if (!known) {
            station.knowledge.learnFrom(packet);
        }
        if (packet.has(DSROption.RouteReply.class)) {
            // It must have heard the request from us.
            station.knowledge.blacklist.remove(packet.previousHop());
        }
        if (packet.ackRequest != DSRPacket.NO_ACK_REQUEST && !isAck) {
            router.acknowledge(packet, !first);
        }
        if (!countIfRepeat(first) || !treatUnknownOptions(packet, true)) {
            return;
        }
        replies.noticed(packet);
        takeOptions(packet, packet.destination);
        if (!arrived) {
            router.relay(packet);
        } else if (!packet.destination.equals(station.home) && !station.knowledge.isGatewayFor(packet.destination)) {
            router.noLongerGateway(packet);
        } else if (packet.hasPayload()) {
            deliver(packet);
        }
    }

    private void overheard(DSRPacket<A> packet) {
        station.drops.overheard.count();
        A transmitter = packet.previousHop();
        List<A> path = packet.meshPath();
        station.knowledge.learnOverheard(packet, path, transmitter);
        replies.noticed(packet);
        replies.offerShortCut(packet, path, transmitter);
        for (DSROption<A> option : packet.options) {
            if (option instanceof RouteError<A> error && error.unreachable() != null) {
                station.knowledge.forgetLink(error.source(), error.unreachable());
            }
        }
    }

    private void takeOptions(DSRPacket<A> packet, A destination) {
        for (DSROption<A> option : packet.options) {
            if (option instanceof DSROption.RouteReply<A> reply) {
                station.knowledge.learnReply(packet.source(), destination, reply);
            } else if (option instanceof RouteError<A> error) {
                if (packet.destination.equals(station.home) && error.unreachable() != null) {
                    station.context.note("was told that {} no longer reaches {}", error.source(), error.unreachable());
                }
                router.errorReceived(error);
            } else if (option instanceof DSROption.Ack<A> ack) {
                router.maintenance.ackReceived(ack);
            }
        }
    }

    private void deliver(DSRPacket<A> packet) {
        station.trace("delivers packet {} from {}", packet.number, packet.source());
        station.module.deliver(packet.header(), packet.nextHeader, packet.payload);
    }

    private boolean countIfRepeat(boolean first) {
        if (!first) {
            station.drops.duplicate.count();
        }
        return first;
    }

    /** Does with each what its type says (section 8.1.6), and returns false if that is to drop the packet. */
    private boolean treatUnknownOptions(DSRPacket<A> packet, boolean mayComplain) {
        for (ListIterator<DSROption<A>> options = packet.options.listIterator(); options.hasNext(); ) {
            if (options.next() instanceof DSROption.Unknown<A> unknown) {
                if (mayComplain && (unknown.type() & WANTS_ERROR) != 0) {
                    router.complain(packet, RouteError.OPTION_NOT_SUPPORTED, List.of((byte) unknown.type()));
                }
                int action = unknown.type() & UNKNOWN_ACTION;
                if (action == DROP) {
                    station.drops.unknownOption.drop(packet.payload);
                    return false;
                } else if (action == REMOVE) {
                    options.remove();
                } else if (action == MARK && !unknown.data().isEmpty()) {
                    List<Byte> data = new ArrayList<>(unknown.data());
                    data.set(0, (byte) (data.get(0) | 0x80));
                    options.set(new DSROption.Unknown<>(unknown.type(), data));
                }
            }
        }
        return true;
    }
}
