package io.pixstack.dsr.internal.maintenance;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.RoundTrip;
import io.pixstack.dsr.DSROptions;
import io.pixstack.dsr.internal.LocalNode;
import io.pixstack.dsr.internal.Settings;
import io.pixstack.dsr.internal.wire.Packet;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The packets on their way to one next hop under one {@link Discipline}. They go in rounds: some transmissions, then a
 * wait for their acknowledgements. What is not acknowledged goes again in the next round, and too many rounds with no
 * answer at all mean a broken link.
 */
final class HopSender<A extends Address> {
    /** When the channel is busy for more than this share of the time, most failed tries are collisions. */
    private static final double SATURATED_LOAD = 0.6;

    final Discipline<A> discipline;

    private final LocalNode<A> node;
    private final Context context;
    private final Settings settings;
    private final NextHop<A> neighbor;
    private final Timer ackTimer;
    private final Timer pause;
    private final Round<A> round = new Round<>();
    private final Failures failures = new Failures();

    /** Each packet that this sender holds, with the number of tries that it has had. */
    private final Map<Packet<A>, Integer> tries = new HashMap<>();

    private RoundTrip roundTrip = new RoundTrip();

    /** When the last packet of the round left the link's queue, or null if some are still in it. */
    private @Nullable Long departedAt;

    HopSender(LocalNode<A> node, NextHop<A> neighbor, Discipline<A> discipline) {
        this.node = node;
        this.context = node.context();
        this.settings = node.settings();
        this.neighbor = neighbor;
        this.discipline = discipline;
        this.ackTimer = context.timer(this::timedOut);
        this.pause = context.timer(this::startRound);
    }

    /** Sends a packet that has just been put in the retransmission buffer, now or in its turn. */
    void send(Packet<A> packet) {
        packet.bufferedAt = context.nanoTime();
        tries.putIfAbsent(packet, 0);
        if (discipline.sendsAtOnce() ? discipline.fits(packet, round, failures) : canJoinRound(packet)) {
            attempt(packet);
        }
    }

    /** Sends the packets that wait for their first try, in order and unconfirmed. */
    void flush() {
        for (Packet<A> packet : waiting()) {
            if (triesOf(packet) == 0) {
                release(packet);
                neighbor.holdoff.send(packet);
            }
        }
    }

    boolean hasTried(Packet<A> packet) {
        return triesOf(packet) > 0;
    }

    boolean holds(Packet<A> packet) {
        return tries.containsKey(packet);
    }

    /** Takes a packet out of the buffer, and stops waiting for its acknowledgement. */
    void withdraw(Packet<A> packet) {
        release(packet);
        if (round.remove(packet)) {
            if (round.isEmpty()) {
                endRound(round.onwardTime());
            } else {
                startAckTimerIfAllLeft();
            }
        }
    }

    void acknowledged(int identification) {
        for (Packet<A> packet : waiting()) {
            if (packet.ackId == identification - identification % Packet.ACK_IDS) {
                // Karn's rule: the answer to a repeated packet cannot be timed.
                if (departedAt != null && triesOf(packet) == 1) {
                    roundTrip.add(Duration.ofNanos(context.nanoTime() - departedAt));
                }
                confirm(packet);
            }
        }
    }

    /** Records that the neighbour is alive. If it is relaying a packet of ours, that is a passive acknowledgement. */
    void heard(Packet<A> overheard) {
        if (isIdle()) {
            return;
        }
        failures.setNeighborHeard(true);
        for (Packet<A> packet : waiting()) {
            if (overheard.isOnwardCopyOf(packet) && hasTried(packet)) {
                neighbor.passiveAcks.increment();
                confirm(packet);
            }
        }
    }

    /** Takes the link's report on a packet of the present round. */
    void reported(Packet<A> packet, TransmitFeedback.Outcome outcome) {
        if (outcome == TransmitFeedback.Outcome.DELIVERED) {
            confirm(packet);
        } else if (outcome == TransmitFeedback.Outcome.UNREACHABLE) {
            neighbor.failed();
            if (discipline.repeatsDropped()
                    && (neighbor.takeSecondChance() || (discipline.isJammed() && failures.excuseIfHeard()))) {
                // Count this as a first try, so that the link layer confirms it.
                round.remove(packet);
                tries.put(packet, 0);
                neighbor.retransmissions.increment();
                attempt(packet);
            } else {
                neighbor.broke();
            }
        } else if (outcome == TransmitFeedback.Outcome.DROPPED
                && (packet.isWithdrawn() || !discipline.repeatsDropped() || discipline.isJammed())) {
            context.report(packet.payload, outcome);
            withdraw(packet);
        } else {
            round.markDeparted();
            startAckTimerIfAllLeft();
        }
    }

    boolean isCurrent(Attempt<A> attempt) {
        return round.attempts().contains(attempt);
    }

    boolean isFailing() {
        return failures.failedRounds() > 0;
    }

    boolean isIdle() {
        return round.isEmpty() && !pause.isRunning();
    }

    /** Forgets its packets, its failed rounds and its round-trip time, and stops its timers. */
    void reset() {
        ackTimer.cancel();
        pause.cancel();
        round.clear();
        tries.clear();
        failures.clearRounds();
        roundTrip = new RoundTrip();
    }

    /** A new packet joins a round that has not begun to leave, unless an earlier packet is still waiting for its turn. */
    private boolean canJoinRound(Packet<A> packet) {
        return !pause.isRunning()
                && !round.hasDeparted()
                && waiting().size() == round.size() + 1
                && discipline.fits(packet, round, failures);
    }

    private void confirm(Packet<A> packet) {
        context.report(packet.payload, TransmitFeedback.Outcome.DEPARTED);
        failures.confirmed();
        round.markAnswered();
        neighbor.confirmed(discipline, packet.bufferedAt);
        withdraw(packet);
    }

    private void startRound() {
        long oldest = context.nanoTime() - settings.sendBufferNanos();
        for (Packet<A> packet : waiting()) {
            if (packet.isWithdrawn()) {
                context.report(packet.payload, TransmitFeedback.Outcome.DROPPED);
                release(packet);
            } else if (packet.bufferedAt - oldest < 0 && triesOf(packet) == 0) {
                release(packet);
                node.output().giveUp(packet, node.drops().stale);
            } else if (triesOf(packet) == 0
                    && !discipline.holdoff().isZero()
                    && neighbor.holdoff.isRunning()
                    && !isFailing()) {
                release(packet);
                neighbor.holdoff.send(packet);
            } else if (discipline.fits(packet, round, failures)) {
                attempt(packet);
            } else {
                break;
            }
        }
    }

    private void attempt(Packet<A> packet) {
        int tryNumber = tries.merge(packet, 1, Integer::sum);
        if (tryNumber > 1) {
            neighbor.retransmissions.increment();
        }
        AckKind kind = discipline.acknowledgement(packet, tryNumber, failures);
        packet.ackRequest =
                kind == AckKind.NETWORK_LAYER ? packet.ackId + (tryNumber - 1) % Packet.ACK_IDS : Packet.NO_ACK_REQUEST;
        Attempt<A> attempt = new Attempt<>(this, packet, kind);
        round.add(attempt);
        departedAt = null;
        // A link that acknowledges reports its own failures, so no timeout is needed.
        if (kind != AckKind.LINK_LAYER) {
            round.addTimes(
                    settings.bitTime(node.output().length(packet)), discipline.onwardTime(packet, round.size() == 1));
        }
        discipline.transmit(packet, attempt);
        if (!discipline.getsFeedback()) {
            context.post(() -> attempt.report(TransmitFeedback.Outcome.DEPARTED));
        }
    }

    private void startAckTimerIfAllLeft() {
        if (!ackTimer.isRunning() && round.isAllReported()) {
            departedAt = context.nanoTime();
            Duration answer =
                    round.awaitsPassiveAck() ? settings.get(DSROptions.PASSIVE_ACK_TIMEOUT) : settings.minAckTimeout();
            // The neighbour's TNC may relay the packets before it sends their acknowledgements.
            Duration least = answer.plus(round.airtime()).plus(settings.airtimeOfAcks(round.size() - 1));
            ackTimer.start(discipline.ackTimeout(neighbor.address, least, failures, roundTrip));
        }
    }

    private void timedOut() {
        int maxRetransmissions = settings.get(DSROptions.MAX_MAINT_REXMT);
        if (round.hasFailed()) {
            neighbor.failed();
            failures.addRound(node.callbacks().channelLoad().busy() > SATURATED_LOAD);
        }
        failures.setNeighborHeard(false);
        if (failures.isBroken(discipline.roundsRepeated(maxRetransmissions))) {
            neighbor.broke();
            return;
        }
        int longest = 0;
        for (Attempt<A> attempt : round.attempts()) {
            longest = Math.max(longest, node.output().length(attempt.packet));
            // Either the neighbour answers other packets but never this one, or the link keeps refusing this one.
            if (triesOf(attempt.packet) > 2 * maxRetransmissions + 1) {
                release(attempt.packet);
                node.output().giveUp(attempt.packet, node.drops().unacknowledged);
            }
        }
        endRound(discipline.backOff(longest, failures));
    }

    private void endRound(Duration wait) {
        ackTimer.cancel();
        round.clear();
        if (wait.isZero()) {
            startRound();
        } else {
            pause.start(wait);
        }
    }

    private int triesOf(Packet<A> packet) {
        return tries.getOrDefault(packet, 0);
    }

    /** Returns this sender's packets, sent or not, in the buffer's order. */
    private List<Packet<A>> waiting() {
        if (tries.isEmpty()) {
            return List.of();
        }
        List<Packet<A>> packets = node.tables().retransmissionBuffer.packets();
        packets.retainAll(tries.keySet());
        return packets;
    }

    private void release(Packet<A> packet) {
        node.tables().retransmissionBuffer.remove(packet);
        tries.remove(packet);
        neighbor.released();
    }
}
