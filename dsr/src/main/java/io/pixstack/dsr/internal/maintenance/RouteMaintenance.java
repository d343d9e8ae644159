package io.pixstack.dsr.internal.maintenance;

import io.pixstack.api.Counter;
import io.pixstack.api.address.Address;
import io.pixstack.dsr.DSROptions;
import io.pixstack.dsr.ReliableLink;
import io.pixstack.dsr.internal.LocalNode;
import io.pixstack.dsr.internal.wire.DSROption;
import io.pixstack.dsr.internal.wire.Packet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sees that each packet reaches its next hop, or finds that the link is broken (RFC 4728, section 8.3). */
public final class RouteMaintenance<A extends Address> {
    private static final int IDLE_NEIGHBORS_KEPT = 256;

    /** So many packets keep a radio hop busy. More would only wait, and go stale. */
    private static final int BUSY_PACKETS = 8;

    private final LocalNode<A> node;
    private final LinkListener<A> listener;
    private final Discipline<A> carriers;
    private final Map<A, Neighbor<A>> neighbors = new LinkedHashMap<>();
    private final UncutPackets<A> uncut;
    private final Counter unconfirmed;
    private int nextAckId;

    private @Nullable ReliableDiscipline<A> reliable;

    /** The longest payload that every station can relay in a frame. It matters only beside a reliable link. */
    private int frameMtu = Integer.MAX_VALUE;

    public RouteMaintenance(LocalNode<A> node, LinkListener<A> listener) {
        this.node = node;
        this.listener = listener;
        this.carriers = Discipline.forCarrier(node);
        this.uncut = new UncutPackets<>(node, nextHop -> !isBusy(nextHop), this::cutAndSend);
        this.unconfirmed = node.context().counter("sent-unconfirmed");
        this.nextAckId = node.context().random().nextInt();
    }

    public void send(Packet<A> packet) {
        // Room is kept for an Acknowledgement Request, even if the first try has none.
        packet.ackRequest = 0;
        if (node.siblings().offer(packet)) {
            return;
        }
        if (reliable != null && !packet.confirmsPassively && reliable.reaches(packet.nextHop())) {
            sendWhole(packet, reliable);
        } else if (fitsFrame(packet)) {
            sendWhole(packet, carriers);
        } else {
            uncut.send(packet);
        }
    }

    public void setReliableLink(ReliableLink<A> link, int longestInFrame) {
        reliable = new ReliableDiscipline<>(node, link);
        frameMtu = longestInFrame;
    }

    /** Returns whether a packet for a neighbour would have a short wait. */
    public boolean hasRoom(A nextHop) {
        if (reliable != null && reliable.reaches(nextHop)) {
            return reliable.link.hasRoom(nextHop);
        }
        Neighbor<A> neighbor = neighbors.get(nextHop);
        return neighbor == null
                || (2 * neighbor.buffered().size() < node.settings().get(DSROptions.REXMT_BUFFER_SIZE)
                        && !isBusy(nextHop)
                        && !uncut.hasAnyFor(nextHop));
    }

    /**
     * Returns whether other nodes' packets wait for neighbours that the reliable link does not reach. On a radio one is
     * enough, since a burst would collide with its acknowledgement, unless its neighbour has stopped answering.
     */
    public boolean isRelayCongested() {
        List<A> nextHops = node.tables().retransmissionBuffer().packets().stream()
                .filter(packet -> packet.origin == null)
                .map(Packet::nextHop)
                .filter(nextHop -> reliable == null || !reliable.reaches(nextHop))
                .toList();
        return nextHops.size() >= BUSY_PACKETS
                || (!carriers.sendsAtOnce()
                        && nextHops.stream()
                                .anyMatch(nextHop -> neighbor(nextHop).isAnswering()));
    }

    /** Takes back the packets that pass a test. */
    public List<Packet<A>> recall(Predicate<Packet<A>> test) {
        List<Packet<A>> recalled = node.tables().retransmissionBuffer().packets().stream()
                .filter(test)
                .toList();
        // All leave the buffer first, or withdrawing one would start the next on its way.
        recalled.forEach(node.tables().retransmissionBuffer()::remove);
        recalled.forEach(packet -> neighbor(packet.nextHop()).withdraw(packet));
        return Stream.concat(recalled.stream(), uncut.take(test).stream()).toList();
    }

    /** Learns of a failed try that the reliable link will repeat. */
    public void missed(A address) {
        neighbor(address).failed();
    }

    /** Takes the link to a neighbour for broken, if its last try failed. */
    public void giveUpIfFailing(A address) {
        Neighbor<A> neighbor = neighbors.get(address);
        if (neighbor != null && neighbor.isFailing()) {
            neighbor.broke();
        }
    }

    public void ackReceived(DSROption.Ack<A> ack) {
        Neighbor<A> neighbor = neighbors.get(ack.source());
        if (neighbor != null && ack.destination().equals(node.home())) {
            carriers.answered(ack.source(), ack.identification());
            neighbor.acknowledged(ack.identification());
            listener.linkAnswered(ack.source());
        }
    }

    public void heard(A transmitter, Packet<A> packet) {
        Neighbor<A> neighbor = neighbors.get(transmitter);
        if (neighbor != null) {
            neighbor.heard(packet);
        }
    }

    public void close() {
        uncut.close();
        neighbors.values().forEach(Neighbor::close);
        neighbors.clear();
    }

    /** A relay does not cut what fits: the source may allow fewer hops, and the destination be unable to join it. */
    private boolean fitsFrame(Packet<A> packet) {
        return node.output().length(packet) <= node.carrier().mtu()
                && (packet.origin == null || packet.payloadLength() <= frameMtu);
    }

    private boolean isBusy(A nextHop) {
        Neighbor<A> neighbor = neighbors.get(nextHop);
        return !carriers.sendsAtOnce()
                && neighbor != null
                && neighbor.buffered().size() >= BUSY_PACKETS;
    }

    /** Section 8.5. A later relay may be unable to cut, so the pieces leave room for the longest header. */
    private void cutAndSend(Packet<A> packet) {
        int room = Math.min(frameMtu, node.carrier().mtu() - node.format().length(packet));
        node.output().cut(packet, room).forEach(piece -> sendWhole(piece, carriers));
    }

    private void sendWhole(Packet<A> packet, Discipline<A> discipline) {
        Neighbor<A> neighbor = neighbor(packet.nextHop());
        packet.ackRequest = Packet.NO_ACK_REQUEST;
        // An acknowledgement is never acknowledged (section 8.3.3). Nor, over one-way links, is a reply: that may
        // take a discovery, and so another reply, without end.
        boolean oneWayReply = node.settings().isUnidirectional() && packet.has(DSROption.RouteReply.class);
        if (discipline.equals(carriers) && (packet.has(DSROption.Ack.class) || oneWayReply)) {
            sendUnconfirmed(packet);
            return;
        }
        if (discipline.equals(carriers) && neighbor.isConfirmed()) {
            neighbor.holdoff.send(packet);
            return;
        }
        packet.ackId = (nextAckId++ * Packet.ACK_IDS) & 0xffff;
        // A neighbour that is asked outright is free to use its own reliable link for the next hop.
        packet.asksOutright = reliable != null && reliable.reaches(packet.nextHop());
        Optional<Packet<A>> victim = node.tables()
                .retransmissionBuffer()
                .add(packet.keep(node.context().nanoTime()));
        if (!victim.equals(Optional.of(packet))) {
            neighbor.send(packet, discipline);
        }
        victim.ifPresent(displaced -> displace(displaced, discipline));
    }

    /** Sends a packet once. It is counted here, because no drop is counted if the link loses it. */
    private void sendUnconfirmed(Packet<A> packet) {
        unconfirmed.increment();
        node.output().transmit(packet, null);
    }

    /** Deals with a packet that the buffer has left out. If that is the newcomer, no sender has it yet. */
    private void displace(Packet<A> packet, Discipline<A> newcomers) {
        Neighbor<A> neighbor = neighbor(packet.nextHop());
        Discipline<A> discipline = neighbor.disciplineOf(packet, newcomers);
        boolean overflows = !discipline.equals(reliable) && !discipline.dropsOverflow(neighbor.address);
        // Those that wait before it go first, or it would overtake them.
        boolean isUnsent = overflows && !neighbor.flush(discipline, packet);
        neighbor.withdraw(packet);
        if (discipline.equals(reliable)) {
            // A full queue is no sign that the destination is unreachable, so it is not handed back.
            node.drops().retransmissionBufferFull.drop(packet.payload);
        } else if (discipline.dropsOverflow(neighbor.address)) {
            node.output().giveUp(packet, node.drops().retransmissionBufferFull);
        } else if (isUnsent) {
            neighbor.holdoff.send(packet);
        }
    }

    /** Asks a neighbour for an acknowledgement, in a packet that carries nothing else. */
    private void test(A address) {
        sendWhole(node.packets().newPacket(address), carriers);
    }

    private Neighbor<A> neighbor(A address) {
        if (neighbors.size() >= IDLE_NEIGHBORS_KEPT && !neighbors.containsKey(address)) {
            neighbors.values().removeIf(each -> each.isIdle() && !each.holdoff.keepsAny());
        }
        return neighbors.computeIfAbsent(
                address, unused -> new Neighbor<>(node, address, uncut, listener, () -> test(address)));
    }
}
