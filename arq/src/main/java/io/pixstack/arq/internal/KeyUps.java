package io.pixstack.arq.internal;

import io.pixstack.api.ChannelAccess;
import io.pixstack.api.Context;
import io.pixstack.api.Controllable;
import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.arq.internal.SendWindow.Slot;
import io.pixstack.arq.internal.SendWindow.State;
import io.pixstack.arq.internal.wire.Frame;
import io.pixstack.arq.internal.wire.Frame.Ack;
import io.pixstack.arq.internal.wire.Frame.BriefAck;
import io.pixstack.arq.internal.wire.Frame.Fragment;
import io.pixstack.arq.internal.wire.FrameFormat;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Builds and pushes the frames of one key-up: an answer to one neighbour, then a poll of the same or another. */
final class KeyUps<A extends Address> {
    /**
     * What a key-up is to hold.
     *
     * @param answered the neighbour whose poll it answers
     * @param polled the neighbour that gets a burst, an invitation or both
     * @param interrupts whether it goes out of turn, and so is one short frame
     */
    record Plan<A extends Address>(
            @Nullable Neighbor<A> answered,
            @Nullable Neighbor<A> polled,
            boolean withData,
            boolean invites,
            boolean interrupts,
            ChannelAccess access) {}

    private record Addressed<A extends Address>(
            Neighbor<A> to, Frame frame, @Nullable Slot slot) {}

    /** What a link may add to a frame that need not contend. AX.25 adds an address. */
    private static final int ANSWER_MARK = 7;

    private static final int LOSS_MEMORIES = 10;

    boolean compress;
    boolean addressesInDictionary;

    private final Context context;
    private final Timing timing;
    private final Counters counters;
    private final Neighbors<A> neighbors;
    private final Channel<A> channel;
    private final Credits<A> credits;
    private final RollCall<A> rollCall;
    private final Runnable onDeparture;
    private final boolean overheard;

    KeyUps(
            Context context,
            Controllable below,
            Timing timing,
            Counters counters,
            Neighbors<A> neighbors,
            Channel<A> channel,
            Credits<A> credits,
            RollCall<A> rollCall,
            Runnable onDeparture) {
        this.context = context;
        this.timing = timing;
        this.counters = counters;
        this.neighbors = neighbors;
        this.channel = channel;
        this.credits = credits;
        this.rollCall = rollCall;
        this.onDeparture = onDeparture;
        overheard = below.xControl(Controls.OVERHEARS).orElse(false);
    }

    /** Sends a key-up, and returns how long it lasts once it has the channel. */
    long send(Plan<A> plan) {
        Neighbor<A> polled = plan.polled();
        Neighbor<A> other = plan.answered() == null || plan.answered().equals(polled) ? null : plan.answered();
        List<Addressed<A>> frames = new ArrayList<>();
        if (other != null) {
            frames.add(control(other, false, ackFor(other, false), plan.withData() && credits.asksForMore(other)));
        }
        if (polled != null) {
            Ack ack = ackFor(polled, plan.invites());
            polled.invitedAtOnce = plan.answered() != null;
            int room = timing.burstRoom() - (plan.access() == ChannelAccess.ANSWER ? ANSWER_MARK : 0);
            room -= other == null ? 0 : cost(frames.get(0));
            room -= ack == null ? 0 : cost(control(polled, true, ack, false));
            List<Addressed<A>> burst = plan.withData() ? burst(polled, room, plan) : List.of();
            if (ack != null || burst.isEmpty()) {
                frames.add(control(polled, true, ack, plan.withData() && polled.sender.hasMore()));
            }
            frames.addAll(burst);
            if (burst.size() == 1 && !burst.get(0).frame().tellsOfContention()) {
                foldAcks(frames);
            }
        }
        return push(frames, plan);
    }

    private @Nullable Ack ackFor(Neighbor<A> neighbor, boolean invites) {
        Ack reset = neighbor.resetOwed;
        ReceiveWindow window = neighbor.incoming;
        boolean wanted = neighbor.ackOwed || neighbor.wantsMore;
        neighbor.resetOwed = null;
        neighbor.ackOwed = false;
        neighbor.answerAt = null;
        neighbor.expectedFirst = null;
        if (reset != null || window == null || !wanted) {
            return reset;
        }
        if (window.isMissingAny()) {
            neighbor.lastLossAt = context.nanoTime();
        }
        Ack ack = invites ? credits.invitation(neighbor, window) : credits.acknowledgement(neighbor, window);
        if (ack.order() == Frame.Order.INVITE_AGAIN) {
            neighbor.expectedFirst = ack.next();
            neighbor.wasRepairing = window.isMissingAny();
        }
        neighbor.wantsMore &= invites || !ack.time().isZero();
        neighbor.requested &= !invites;
        neighbor.framesInBurst = 0;
        return ack;
    }

    private List<Addressed<A>> burst(Neighbor<A> to, int room, Plan<A> plan) {
        if (plan.access() == ChannelAccess.BURST && plan.answered() == null && asksFirst(to)) {
            return probe(to);
        }
        Sender sender = to.sender;
        SendWindow window = sender.window();
        List<Slot> unanswered = window.slots(State.IN_FLIGHT);
        if (!unanswered.isEmpty() && (to.silentFailures > 0 || !sender.hasMore() || window.isFull())) {
            int bytes = unanswered.stream()
                    .mapToInt(slot -> timing.cost(slot.data.length()))
                    .sum();
            if (bytes > timing.bytesOfTwoTurns()) {
                return probe(to);
            }
            window.markMissing();
        }
        int frames = plan.interrupts() ? 1 : credits.framesTo(to);
        if (to.silentFailures > 0 && !unanswered.isEmpty()) {
            // Nothing new is committed to a neighbour that may have gone.
            frames = Math.min(frames, unanswered.size());
        }
        byte[] ends = addressesInDictionary ? Neighbors.ends(neighbors.ownBytes, to.addressBytes) : new byte[0];
        long now = context.nanoTime();
        List<Slot> slots = new BurstFiller(
                        sender,
                        timing,
                        counters,
                        compress ? ends : null,
                        now,
                        channel.population.isCrowd() || channel.isContended())
                .fill(room, frames);
        sender.filled();
        if (slots.isEmpty() && !window.isEmpty()) {
            return probe(to);
        }
        Frame.Opening opening = sender.opening(now);
        boolean more = credits.asksForMore(to);
        return slots.stream()
                .map(slot -> fragment(
                        to, new Fragment(slot.sequence, slot.first, slot.last, opening, slot.data), more, slot))
                .toList();
    }

    /**
     * Returns whether to contend with a probe, and leave the data for the invitation that answers it. A short frame is less
     * likely to collide, and commits no packet to a neighbour that may have gone.
     */
    private boolean asksFirst(Neighbor<A> to) {
        // On a bad link among few stations, a probe and an invitation are only two more frames to lose.
        boolean repeats = !to.sender.window().isEmpty() && to.sender.pendingBytes() <= timing.bytesOfTwoTurns();
        if (to.invitedUs || (repeats && !channel.population.isCrowd())) {
            return false;
        }
        boolean collides = to.failures > (channel.population.isCrowd() ? 0 : 2)
                || (channel.isContended() && to.sender.pendingBytes() > timing.openingFrames() * timing.frameMtu);
        return rollCall.joins(to)
                || to.isInDoubt()
                || (collides && to.sender.pendingBytes() > timing.bytesIn(timing.keying()));
    }

    /** Asks what has arrived, and for a turn. It is cheaper than sending a burst again when only the answer was lost. */
    private List<Addressed<A>> probe(Neighbor<A> to) {
        int highest = (to.sender.window().next() - 1) & 0xffff;
        Fragment probe = new Fragment(highest, false, false, to.sender.opening(context.nanoTime()), null);
        int failures = timing.halfDuplex && !to.isInDoubt() ? to.failures : 0;
        to.sender.filled();
        Frame frame = new Frame(
                true, to.sender.hasMore(), Duration.ZERO, null, null, probe, failures, rollCall.wantsCalls(to));
        return List.of(new Addressed<>(to, frame, null));
    }

    /** Moves the acknowledgements into the one data frame that follows them, as far as they fit. */
    private void foldAcks(List<Addressed<A>> frames) {
        for (int i = frames.size() - 2; i >= 0; i--) {
            Addressed<A> last = frames.get(frames.size() - 1);
            Frame folded = fold(frames.get(i), last);
            if (folded != null && FrameFormat.length(folded) <= Math.min(timing.frameMtu, Timing.LONGEST_ANSWER)) {
                frames.set(frames.size() - 1, new Addressed<>(last.to(), folded, last.slot()));
                // A station that misses its acknowledgement repeats into the next exchange, so where frames are being
                // lost it gets both.
                if (frames.get(i).to().equals(last.to()) || !isLosingFrames()) {
                    frames.remove(i);
                }
            }
        }
    }

    private boolean isLosingFrames() {
        long now = context.nanoTime();
        return neighbors.all().stream()
                .anyMatch(neighbor -> now - neighbor.lastLossAt < LOSS_MEMORIES * timing.memory());
    }

    private @Nullable Frame fold(Addressed<A> control, Addressed<A> data) {
        Ack ack = control.frame().ack();
        Frame frame = data.frame();
        boolean sameStation = control.to().equals(data.to());
        BriefAck brief = ack == null ? null : brief(control.to(), ack);
        if (brief != null && frame.briefAck() == null && (sameStation || overheard)) {
            return new Frame(true, frame.more(), Duration.ZERO, frame.ack(), brief, frame.fragment());
        }
        return sameStation
                ? new Frame(true, frame.more(), Duration.ZERO, ack, frame.briefAck(), frame.fragment())
                : null;
    }

    private @Nullable BriefAck brief(Neighbor<A> to, Ack ack) {
        boolean plain = ack.order() == Frame.Order.WAIT
                && ack.time().isZero()
                && to.incoming != null
                && !to.incoming.isMissingAny();
        return plain
                ? new BriefAck(
                        ack.next(), FrameFormat.addressHash(to.addressBytes), ack.credit() == Frame.LONGEST_BURST)
                : null;
    }

    private long push(List<Addressed<A>> frames, Plan<A> plan) {
        long bits = frames.stream().mapToLong(this::bits).sum();
        Addressed<A> last = frames.get(frames.size() - 1);
        Neighbor.Poll poll = last.frame().poll() ? poll(last, plan, bits) : null;
        long remaining = bits;
        counters.bursts.increment();
        ChannelAccess access = plan.access();
        for (Addressed<A> next : frames) {
            remaining -= bits(next);
            channel.addBulk(remaining > timing.bits(timing.frameMtu) ? bits(next) : 0);
            // Once a poll is over, what the link still holds of it would only be sent twice.
            BooleanSupplier withdrawn =
                    () -> next.frame().poll() && next.frame().ack() == null && next.to().poll != poll;
            Departure departure = new Departure(withdrawn, outcome -> {});
            if (poll != null && next.equals(last)) {
                departure = new Departure(withdrawn, outcome -> departed(last.to(), poll, outcome));
                poll.last = departure;
            }
            Message bytes = FrameFormat.write(next.frame().withRemaining(Duration.ofNanos(remaining)));
            Slot slot = next.slot();
            if (slot == null) {
                bytes.setPriority(Priority.LINK);
            } else if (slot.firstDeparture == null) {
                slot.firstDeparture = departure;
            }
            counters.framesSent.increment();
            next.to().session.xPush(bytes.setAccess(access).setFeedback(departure));
            access = ChannelAccess.BURST;
        }
        return timing.keying() + bits;
    }

    private Neighbor.Poll poll(Addressed<A> last, Plan<A> plan, long bits) {
        Neighbor<A> to = last.to();
        long now = context.nanoTime();
        boolean bulk = bits > timing.bits(timing.frameMtu) * 3 / 2;
        Neighbor.Poll poll = new Neighbor.Poll(
                now + Timing.unstuffed(bits),
                last.frame().fragment() != null,
                plan.invites(),
                plan.interrupts(),
                plan.answered() != null || plan.access() == ChannelAccess.ANSWER);
        // A link that reports departures knows better, and corrects this.
        poll.deadline = now + bits + timing.transit(0) + answerTimeout(to, poll) + timing.departureAllowance();
        if (plan.interrupts()) {
            poll.deadline = now + bits + timing.transit(0) + timing.answer();
            poll.isDeadlineFixed = true;
        } else if (plan.access() == ChannelAccess.ANSWER) {
            poll.promptEnd = now + bits;
            // The answer to a long burst may contend on purpose.
            if (to.promptAnswers >= 2 && !bulk && timing.burstRoom() >= timing.bytesIn(bits)) {
                poll.deadline = now + bits + timing.promptAnswerTimeout(poll.invites);
                poll.isDeadlineFixed = true;
            }
        }
        to.poll = poll;
        to.invitedUs = false;
        to.lastServedAt = now;
        if (bulk) {
            to.lastBulkAt = now;
        }
        return poll;
    }

    private void departed(Neighbor<A> to, Neighbor.Poll poll, TransmitFeedback.Outcome outcome) {
        if (to.poll == poll && !poll.isDeadlineFixed) {
            poll.departedAt = context.nanoTime();
            poll.excused |= outcome == TransmitFeedback.Outcome.DROPPED;
            poll.deadline = Math.max(poll.departedAt, poll.earliestEnd) + answerTimeout(to, poll);
            onDeparture.run();
        }
    }

    private long answerTimeout(Neighbor<A> to, Neighbor.Poll poll) {
        // The first frames of an invited burst may be lost, and a host cannot see the carrier.
        long least = timing.answerTimeout() + (poll.invites ? 3 * timing.bits(timing.frameMtu) : 0);
        return timing.halfDuplex
                ? least
                : to.roundTrip.timeout(Duration.ofNanos(least)).toNanos();
    }

    private Addressed<A> control(Neighbor<A> to, boolean poll, @Nullable Ack ack, boolean more) {
        return new Addressed<>(
                to,
                new Frame(
                        poll,
                        more,
                        Duration.ZERO,
                        ack,
                        null,
                        null,
                        channel.contention.advice(),
                        rollCall.wantsCalls(to)),
                null);
    }

    private Addressed<A> fragment(Neighbor<A> to, Fragment fragment, boolean more, @Nullable Slot slot) {
        return new Addressed<>(to, new Frame(true, more, Duration.ZERO, null, null, fragment), slot);
    }

    private int cost(Addressed<A> frame) {
        return timing.cost(FrameFormat.length(frame.frame()));
    }

    private long bits(Addressed<A> frame) {
        return timing.bits(FrameFormat.length(frame.frame()));
    }
}
