package io.pixstack.dsr.internal.maintenance;

import io.pixstack.api.Counter;
import io.pixstack.api.address.Address;
import io.pixstack.dsr.DSRModule;
import io.pixstack.dsr.internal.LocalNode;
import io.pixstack.dsr.internal.wire.DSROption;
import io.pixstack.dsr.internal.wire.Packet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** Sees that each packet reaches its next hop, or finds that the link is broken (RFC 4728, section 8.3). */
public final class RouteMaintenance<A extends Address> {
    private static final int IDLE_NEIGHBORS_KEPT = 256;

    private final LocalNode<A> node;
    private final LinkListener<A> listener;
    private final Function<Packet<A>, Discipline<A>> disciplineFor;
    private final Map<A, Neighbor<A>> neighbors = new LinkedHashMap<>();
    private final Counter unconfirmed;
    private int nextAckId;

    /** Sends every packet under the discipline that suits the carrier. */
    public RouteMaintenance(LocalNode<A> node, LinkListener<A> listener) {
        this(node, listener, always(Discipline.forCarrier(node)));
    }

    /**
     * Lets each packet have its own discipline.
     *
     * @param disciplineFor is asked as a packet enters the retransmission buffer, and answers from a fixed set of instances
     */
    RouteMaintenance(LocalNode<A> node, LinkListener<A> listener, Function<Packet<A>, Discipline<A>> disciplineFor) {
        this.node = node;
        this.listener = listener;
        this.disciplineFor = disciplineFor;
        this.unconfirmed = node.context().counter("sent-unconfirmed");
        this.nextAckId = node.context().random().nextInt();
    }

    public void send(Packet<A> packet) {
        // Room is kept for an Acknowledgement Request, even if the first try has none.
        packet.ackRequest = 0;
        if (node.siblings().offer(packet)) {
            return;
        }
        if (node.output().length(packet) <= node.carrier().mtu()) {
            sendWhole(packet);
        } else {
            sendInPieces(packet);
        }
    }

    /** Takes back the packets that pass a test. */
    public List<Packet<A>> recall(Predicate<Packet<A>> test) {
        List<Packet<A>> recalled = node.tables().retransmissionBuffer().packets().stream()
                .filter(test)
                .toList();
        // All leave the buffer first, or withdrawing one would start the next on its way.
        recalled.forEach(node.tables().retransmissionBuffer()::remove);
        recalled.forEach(packet -> neighbor(packet.nextHop()).withdraw(packet));
        return recalled;
    }

    public void ackReceived(DSROption.Ack<A> ack) {
        Neighbor<A> neighbor = neighbors.get(ack.source());
        if (neighbor != null && ack.destination().equals(node.home())) {
            neighbor.acknowledged(ack.identification());
        }
    }

    public void heard(A transmitter, Packet<A> packet) {
        Neighbor<A> neighbor = neighbors.get(transmitter);
        if (neighbor != null) {
            neighbor.heard(packet);
        }
    }

    public void close() {
        neighbors.values().forEach(Neighbor::close);
        neighbors.clear();
    }

    private void sendWhole(Packet<A> packet) {
        Neighbor<A> neighbor = neighbor(packet.nextHop());
        packet.ackRequest = Packet.NO_ACK_REQUEST;
        // An acknowledgement is never acknowledged (section 8.3.3). Nor, over one-way links, is a reply: that may
        // take a discovery, and so another reply, without end.
        boolean oneWayReply = node.settings().isUnidirectional() && packet.has(DSROption.RouteReply.class);
        if (neighbor.isConfirmed() || packet.has(DSROption.Ack.class) || oneWayReply) {
            sendUnconfirmed(packet);
            return;
        }
        packet.ackId = nextAckId++ & 0xffff;
        Discipline<A> discipline = disciplineFor.apply(packet);
        Optional<Packet<A>> victim = node.tables()
                .retransmissionBuffer()
                .add(packet.keep(node.context().nanoTime()));
        if (!victim.equals(Optional.of(packet))) {
            neighbor.send(packet, discipline);
        }
        victim.ifPresent(displaced -> displace(displaced, displaced.equals(packet), discipline));
    }

    /** Sends a packet once. It is counted here, because no drop is counted if the link loses it. */
    private void sendUnconfirmed(Packet<A> packet) {
        unconfirmed.increment();
        node.output().transmit(packet, null);
    }

    /** Fragments a packet that is too long for this link (section 8.5). */
    private void sendInPieces(Packet<A> packet) {
        int room = node.carrier().mtu() - node.format().length(packet);
        List<DSRModule.Piece> pieces =
                packet.hasPayload() && room > 0 ? node.callbacks().fragment(packet, room) : List.of();
        if (pieces.isEmpty()) {
            node.drops().tooLong.drop(packet.payload);
        }
        for (DSRModule.Piece piece : pieces) {
            Packet<A> part = packet.duplicate(piece.payload());
            part.nextHeader = piece.protocolNumber();
            sendWhole(part);
        }
    }

    /** Deals with a packet that the buffer has left out. If that is the newcomer, no sender has it yet. */
    private void displace(Packet<A> packet, boolean isNewcomer, Discipline<A> newcomers) {
        Neighbor<A> neighbor = neighbor(packet.nextHop());
        Discipline<A> discipline = neighbor.disciplineOf(packet, newcomers);
        neighbor.withdraw(packet);
        if (discipline.dropsOverflow()) {
            node.output().giveUp(packet, node.drops().retransmissionBufferFull);
        } else if (isNewcomer) {
            sendUnconfirmed(packet);
        }
    }

    private static <A extends Address> Function<Packet<A>, Discipline<A>> always(Discipline<A> discipline) {
        return packet -> discipline;
    }

    private Neighbor<A> neighbor(A address) {
        if (neighbors.size() >= IDLE_NEIGHBORS_KEPT && !neighbors.containsKey(address)) {
            neighbors.values().removeIf(Neighbor::isIdle);
        }
        return neighbors.computeIfAbsent(address, unused -> new Neighbor<>(node, address, listener));
    }
}
