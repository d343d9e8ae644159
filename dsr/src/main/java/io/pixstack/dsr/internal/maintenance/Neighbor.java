package io.pixstack.dsr.internal.maintenance;

import io.pixstack.api.Counter;
import io.pixstack.api.address.Address;
import io.pixstack.dsr.DSROptions;
import io.pixstack.dsr.internal.LocalNode;
import io.pixstack.dsr.internal.wire.Packet;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One next hop. It has a {@link HopSender} for each discipline that its packets have used, so that packets under one
 * discipline never wait for those under another. When any sender finds the link broken, all their packets are stranded.
 */
final class Neighbor<A extends Address> {
    final A address;
    final Holdoff<A> holdoff;
    final Counter passiveAcks;
    final Counter retransmissions;

    private final LocalNode<A> node;
    private final UncutPackets<A> uncut;
    private final LinkListener<A> listener;
    private final List<HopSender<A>> senders = new ArrayList<>(1);
    private boolean lastTryFailed;
    private @Nullable Long deliveredAt;

    Neighbor(LocalNode<A> node, A address, UncutPackets<A> uncut, LinkListener<A> listener, Runnable test) {
        this.node = node;
        this.address = address;
        this.holdoff = new Holdoff<>(node, () -> {
            if (isIdle()) {
                test.run();
            }
        });
        this.uncut = uncut;
        this.listener = listener;
        this.passiveAcks = node.context().counter("passive-acks");
        this.retransmissions = node.context().counter("retransmissions");
    }

    /** Returns whether it answered so lately that a packet need not ask again. */
    boolean isConfirmed() {
        return holdoff.isRunning() && isAnswering() && !(holdoff.isEnding() && isIdle());
    }

    boolean isAnswering() {
        return senders.stream().noneMatch(HopSender::isFailing);
    }

    boolean isIdle() {
        return senders.stream().allMatch(HopSender::isIdle);
    }

    /** Sends a packet that has just been put in the retransmission buffer, now or in its turn. */
    void send(Packet<A> packet, Discipline<A> discipline) {
        sender(discipline).send(packet);
    }

    /** Takes a packet out of the buffer, and stops waiting for its acknowledgement. */
    void withdraw(Packet<A> packet) {
        for (int i = 0; i < senders.size(); i++) {
            senders.get(i).withdraw(packet);
        }
    }

    /** Makes room in the buffer by sending what waits under a discipline. Returns whether a packet has ever been sent. */
    boolean flush(Discipline<A> discipline, Packet<A> packet) {
        HopSender<A> sender = sender(discipline);
        sender.flush();
        return sender.hasTried(packet);
    }

    /** Returns the discipline under which a packet was accepted, or {@code otherwise} if it was not. */
    Discipline<A> disciplineOf(Packet<A> packet, Discipline<A> otherwise) {
        for (HopSender<A> sender : senders) {
            if (sender.holds(packet)) {
                return sender.discipline;
            }
        }
        return otherwise;
    }

    void acknowledged(int identification) {
        for (int i = 0; i < senders.size(); i++) {
            senders.get(i).acknowledged(identification);
        }
    }

    /** Takes a packet that the neighbour was heard to transmit. */
    void heard(Packet<A> overheard) {
        for (int i = 0; i < senders.size(); i++) {
            senders.get(i).heard(overheard);
        }
    }

    /** Learns that one of its packets has left the retransmission buffer. */
    void released() {
        uncut.reviewSoon();
        node.backPressure().release();
    }

    void confirmed(Discipline<A> discipline, long sentAt) {
        lastTryFailed = false;
        deliveredAt = node.context().nanoTime();
        holdoff.start(discipline.holdoff(), discipline.holdoffPackets(address), sentAt);
        listener.linkTried(address, true);
    }

    /** Returns whether packets wait for it, and its last try went unanswered. */
    boolean isFailing() {
        return lastTryFailed && !isIdle();
    }

    /** Returns true, once, if it took a packet a moment ago. A busy channel is then as likely a cause of failure as a break. */
    boolean takeSecondChance() {
        Long at = deliveredAt;
        deliveredAt = null;
        return at != null
                && node.context().nanoTime() - at
                        < 2 * node.settings().get(DSROptions.REQUEST_PERIOD).toNanos();
    }

    void failed() {
        lastTryFailed = true;
        listener.linkTried(address, false);
    }

    void broke() {
        lastTryFailed = false;
        List<Packet<A>> stranded = holdoff.end();
        stranded.addAll(takeAll());
        stranded.addAll(uncut.take(packet -> packet.nextHop().equals(address)));
        senders.forEach(HopSender::reset);
        listener.linkBroke(address, stranded);
        node.backPressure().release();
    }

    void close() {
        holdoff.end();
        for (Packet<A> packet : takeAll()) {
            // A reliable link counts its own copy.
            if (senders.stream().noneMatch(sender -> sender.holds(packet) && !sender.discipline.repeatsDropped())) {
                node.drops().closed.drop(packet.payload);
            }
        }
        senders.forEach(HopSender::reset);
    }

    /** Returns its packets in the retransmission buffer, in the order in which they are to be sent. */
    List<Packet<A>> buffered() {
        List<Packet<A>> packets = new ArrayList<>();
        for (Packet<A> packet : node.tables().retransmissionBuffer().packets()) {
            if (packet.nextHop().equals(address)) {
                packets.add(packet);
            }
        }
        return packets;
    }

    private List<Packet<A>> takeAll() {
        List<Packet<A>> packets = buffered();
        packets.forEach(node.tables().retransmissionBuffer()::remove);
        return packets;
    }

    private HopSender<A> sender(Discipline<A> discipline) {
        for (HopSender<A> sender : senders) {
            if (sender.discipline.equals(discipline)) {
                return sender;
            }
        }
        HopSender<A> sender = new HopSender<>(node, this, discipline);
        senders.add(sender);
        return sender;
    }
}
