package io.pixstack.dsr;

import io.pixstack.api.Counter;
import io.pixstack.api.address.Address;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/** Sees that each packet reaches its next hop, or finds that the link is broken (RFC 4728, section 8.3). */
final class Maintenance<A extends Address> {
    private static final int IDLE_NEIGHBORS_KEPT = 256;

    private final Station<A> station;
    private final BiConsumer<A, List<DSRPacket<A>>> onBreak;
    private final Map<A, Neighbor<A>> neighbors = new LinkedHashMap<>();
    private final Counter unconfirmed;
    private int nextAckId;

    Maintenance(Station<A> station, BiConsumer<A, List<DSRPacket<A>>> onBreak) {
        this.station = station;
        this.onBreak = onBreak;
        this.unconfirmed = station.context.counter("sent-unconfirmed");
        this.nextAckId = station.context.random().nextInt();
    }

    void send(DSRPacket<A> packet) {
        Reception<A> sibling = station.siblings.get(packet.nextHop());
        // Room is kept for an Acknowledgement Request, even if the first try has none.
        packet.ackRequest = 0;
        if (sibling != null) {
            sibling.fromSibling(packet);
        } else if (station.length(packet) <= station.carrier.mtu()) {
            sendWhole(packet);
        } else {
            sendInPieces(packet);
        }
    }

    /** Takes back the packets that pass a test. */
    List<DSRPacket<A>> recall(Predicate<DSRPacket<A>> test) {
        List<DSRPacket<A>> recalled =
                station.retransmissionBuffer.packets().stream().filter(test).toList();
        // All leave the buffer first, or withdrawing one would start the next on its way.
        recalled.forEach(station.retransmissionBuffer::remove);
        recalled.forEach(packet -> neighbor(packet.nextHop()).withdraw(packet));
        return recalled;
    }

    void ackReceived(DSROption.Ack<A> ack) {
        Neighbor<A> neighbor = neighbors.get(ack.source());
        if (neighbor != null && ack.destination().equals(station.home)) {
            neighbor.acknowledged(ack.identification());
        }
    }

    void heard(A transmitter, DSRPacket<A> packet) {
        Neighbor<A> neighbor = neighbors.get(transmitter);
        if (neighbor != null && !neighbor.isIdle()) {
            neighbor.heard(packet);
        }
    }

    void close() {
        neighbors.values().forEach(Neighbor::close);
        neighbors.clear();
    }

    private void sendWhole(DSRPacket<A> packet) {
        Neighbor<A> neighbor = neighbor(packet.nextHop());
        packet.ackRequest = DSRPacket.NO_ACK_REQUEST;
        // An acknowledgement is never acknowledged (section 8.3.3). Nor, over one-way links, is a reply: that may take
        // a
        // discovery, and so another reply, without end.
        boolean oneWayReply = station.settings.isUnidirectional() && packet.has(DSROption.RouteReply.class);
        if (neighbor.isConfirmed() || packet.has(DSROption.Ack.class) || oneWayReply) {
            sendUnconfirmed(packet);
            return;
        }
        packet.ackId = nextAckId++ & 0xffff;
        Optional<DSRPacket<A>> victim = station.retransmissionBuffer.add(packet.keep(station.context.nanoTime()));
        if (!victim.equals(Optional.of(packet))) {
            neighbor.buffered(packet);
        }
        victim.ifPresent(displaced -> displace(displaced, displaced.equals(packet)));
    }

    /** If the link loses such a packet, nobody learns of it; so this is the only count that it gets. */
    private void sendUnconfirmed(DSRPacket<A> packet) {
        unconfirmed.increment();
        station.transmit(packet, null);
    }

    /** Section 8.5. */
    private void sendInPieces(DSRPacket<A> packet) {
        int room = station.carrier.mtu() - station.format.length(packet);
        List<DSRModule.Piece> pieces = packet.hasPayload() && room > 0
                ? station.module.fragment(packet.header(), packet.nextHeader, packet.payload, room)
                : List.of();
        if (pieces.isEmpty()) {
            station.drops.tooLong.drop(packet.payload);
        }
        for (DSRModule.Piece piece : pieces) {
            DSRPacket<A> part = packet.duplicate(piece.payload());
            part.nextHeader = piece.protocolNumber();
            sendWhole(part);
        }
    }

    private void displace(DSRPacket<A> packet, boolean unsent) {
        neighbor(packet.nextHop()).withdraw(packet);
        if (station.settings.isContended() || station.settings.usesLinkAcks()) {
            station.giveUp(packet, station.drops.retransmissionBufferFull);
        } else if (unsent) {
            // On a wire, the packets in the buffer are enough to test the link.
            sendUnconfirmed(packet);
        }
    }

    private Neighbor<A> neighbor(A address) {
        if (neighbors.size() >= IDLE_NEIGHBORS_KEPT && !neighbors.containsKey(address)) {
            neighbors.values().removeIf(Neighbor::isIdle);
        }
        return neighbors.computeIfAbsent(address, unused -> new Neighbor<>(station, address, onBreak));
    }
}
