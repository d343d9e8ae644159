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
    private final Counter acksSent;
    private int nextAckId;

    Maintenance(Station<A> station, BiConsumer<A, List<DSRPacket<A>>> onBreak) {
        this.station = station;
        this.onBreak = onBreak;
        this.acksSent = station.context.counter("acks-sent");
        this.nextAckId = station.context.random().nextInt();
    }

    void send(DSRPacket<A> packet) {
        Neighbor<A> neighbor = neighbor(packet.nextHop());
        // An acknowledgement is never acknowledged (section 8.3.3).
        boolean ask = !neighbor.isConfirmed() && !packet.has(DSROption.Ack.class);
        packet.ackRequest = ask ? nextAckId++ & 0xffff : DSRPacket.NO_ACK_REQUEST;
        if (!station.checkFits(packet)) {
            return;
        }
        if (!ask) {
            station.transmit(packet, null);
            return;
        }
        Optional<DSRPacket<A>> victim = station.retransmissionBuffer.add(packet.keep(station.context.nanoTime()));
        if (!victim.equals(Optional.of(packet))) {
            neighbor.buffered(packet);
        }
        victim.ifPresent(displaced -> displace(displaced, displaced.equals(packet)));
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

    /** Answers the Acknowledgement Request in a packet whose next hop is this node. */
    void acknowledge(DSRPacket<A> packet) {
        A previous = packet.previousHop();
        DSRPacket<A> ack = station.newPacket(previous);
        ack.options.add(new DSROption.Ack<>(packet.ackRequest, station.home, previous));
        acksSent.increment();
        station.transmit(ack, null);
    }

    void ackReceived(DSROption.Ack<A> ack) {
        Neighbor<A> neighbor = neighbors.get(ack.source());
        if (neighbor != null && ack.destination().equals(station.home)) {
            neighbor.acknowledged(ack.identification());
        }
    }

    void heard(A transmitter) {
        Neighbor<A> neighbor = neighbors.get(transmitter);
        if (neighbor != null) {
            neighbor.heard();
        }
    }

    void close() {
        neighbors.values().forEach(Neighbor::close);
        neighbors.clear();
    }

    private void displace(DSRPacket<A> packet, boolean unsent) {
        neighbor(packet.nextHop()).withdraw(packet);
        if (station.settings.isContended()) {
            station.drops.retransmissionBufferFull.drop(packet.payload);
        } else if (unsent) {
            // On a wire, the packets in the buffer are enough to test the link.
            packet.ackRequest = DSRPacket.NO_ACK_REQUEST;
            station.transmit(packet, null);
        }
    }

    private Neighbor<A> neighbor(A address) {
        if (neighbors.size() >= IDLE_NEIGHBORS_KEPT && !neighbors.containsKey(address)) {
            neighbors.values().removeIf(Neighbor::isIdle);
        }
        return neighbors.computeIfAbsent(address, unused -> new Neighbor<>(station, address, onBreak));
    }
}
