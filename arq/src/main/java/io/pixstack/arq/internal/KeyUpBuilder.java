package io.pixstack.arq.internal;

import io.pixstack.api.ChannelAccess;
import io.pixstack.api.Context;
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
final class KeyUpBuilder<A extends Address> {
    /**
     * What a key-up is to hold.
     *
     * @param answered the neighbour whose poll it answers
     * @param polled the neighbour that gets a burst, an invitation or both
     * @param interrupts whether it goes out of turn, and so is one short frame
     */
    record Plan<A extends Address>(
            @Nullable ARQNeighbor<A> answered,
            @Nullable ARQNeighbor<A> polled,
            boolean withData,
            boolean invites,
            boolean interrupts,
            ChannelAccess access) {}

    private record Addressed<A extends Address>(
            ARQNeighbor<A> to, Frame frame, @Nullable Slot slot) {}

    /** The bytes that a link may add to mark a frame as an answer. AX.25 adds an address. */
    private static final int ANSWER_MARK = 7;

    private static final int LOSS_MEMORIES = 10;

    boolean compress;
    boolean addressesInDictionary;

    private final Context context;
    private final Timing timing;
    private final Counters counters;
    private final NeighborTable<A> neighbors;
    private final ChannelState<A> channel;
    private final Credits<A> credits;
    private final RollCall<A> rollCall;
    private final Runnable onDeparture;
    private final boolean overheard;

    KeyUpBuilder(HopContext<A> hop, Credits<A> credits, RollCall<A> rollCall, Runnable onDeparture) {
        this.context = hop.context();
        this.timing = hop.timing();
        this.counters = hop.counters();
        this.neighbors = hop.neighbors();
        this.channel = hop.channel();
        this.credits = credits;
        this.rollCall = rollCall;
        this.onDeparture = onDeparture;
        overheard = hop.below().xControl(Controls.OVERHEARS).orElse(false);
    }

    /** Sends a key-up, and returns how long it lasts once it has the channel. */
    long send(Plan<A> plan) {
        ARQNeighbor<A> polled = plan.polled();
        ARQNeighbor<A> other = plan.answered() == null || plan.answered().equals(polled) ? null : plan.answered();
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
                piggybackAcks(frames);
            }
        }
        return push(frames, plan);
    }

    private @Nullable Ack ackFor(ARQNeighbor<A> neighbor, boolean invites) {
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

    private List<Addressed<A>> burst(ARQNeighbor<A> to, int room, Plan<A> plan) {
        if (plan.access() == ChannelAccess.BURST && plan.answered() == null && probesFirst(to)) {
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
            // Send no new fragments to a neighbour that may have gone.
            frames = Math.min(frames, unanswered.size());
        }
        byte[] ends = addressesInDictionary ? NeighborTable.ends(neighbors.ownBytes, to.addressBytes) : new byte[0];
        long now = context.nanoTime();
        List<Slot> slots = new BurstFiller(
                        sender,
                        timing,
                        counters,
                        compress ? ends : null,
                        now,
                        channel.nearby.isCrowd() || channel.isContended())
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
    private boolean probesFirst(ARQNeighbor<A> to) {
        // On a bad link among few stations, a probe and an invitation are only two more frames to lose.
        boolean repeats = !to.sender.window().isEmpty() && to.sender.pendingBytes() <= timing.bytesOfTwoTurns();
        if (to.invitedUs || (repeats && !channel.nearby.isCrowd())) {
            return false;
        }
        // For one light frame, a probe and its invitation cost more than another try.
        boolean light = to.hasLightTraffic(timing, context.nanoTime());
        boolean collides = to.failures > (channel.nearby.isCrowd() && !light ? 0 : 2)
                || (channel.isContended() && to.sender.pendingBytes() > timing.openingFrames() * timing.frameMtu);
        return rollCall.joins(to)
                || to.isInDoubt()
                || (collides && to.sender.pendingBytes() > timing.bytesIn(timing.keying()));
    }

    /** Asks what has arrived, and for a turn. It is cheaper than sending a burst again when only the answer was lost. */
    private List<Addressed<A>> probe(ARQNeighbor<A> to) {
        int highest = (to.sender.window().next() - 1) & 0xffff;
        Fragment probe = new Fragment(highest, false, false, to.sender.opening(context.nanoTime()), null);
        int failures = timing.halfDuplex && !to.isInDoubt() ? to.failures : 0;
        to.sender.filled();
        Frame frame = new Frame(
                true, to.sender.hasMore(), Duration.ZERO, null, null, probe, failures, rollCall.wantsCalls(to));
        return List.of(new Addressed<>(to, frame, null));
    }

    /** Piggybacks the acknowledgements on the single data frame that follows them, as far as they fit. */
    private void piggybackAcks(List<Addressed<A>> frames) {
        for (int i = frames.size() - 2; i >= 0; i--) {
            Addressed<A> last = frames.get(frames.size() - 1);
            Frame combined = piggyback(frames.get(i), last);
            if (combined != null && FrameFormat.length(combined) <= Math.min(timing.frameMtu, Timing.LONGEST_ANSWER)) {
                frames.set(frames.size() - 1, new Addressed<>(last.to(), combined, last.slot()));
                // A station that misses its acknowledgement retransmits into the next exchange. So while frames are
                // being lost, the separate frame is sent too.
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

    private @Nullable Frame piggyback(Addressed<A> control, Addressed<A> data) {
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

    private @Nullable BriefAck brief(ARQNeighbor<A> to, Ack ack) {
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
        long airtime = frames.stream().mapToLong(this::airtime).sum();
        Addressed<A> last = frames.get(frames.size() - 1);
        ARQNeighbor.Poll poll = last.frame().poll() ? poll(last, plan, airtime) : null;
        long remaining = airtime;
        counters.bursts.increment();
        ChannelAccess access = plan.access();
        for (Addressed<A> next : frames) {
            remaining -= airtime(next);
            channel.addBulk(remaining > timing.airtime(timing.frameMtu) ? airtime(next) : 0);
            // Once a poll is over, withdraw its frames that the link still holds. They would only be sent twice.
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
        return timing.keying() + airtime;
    }

    private ARQNeighbor.Poll poll(Addressed<A> last, Plan<A> plan, long airtime) {
        ARQNeighbor<A> to = last.to();
        long now = context.nanoTime();
        boolean bulk = airtime > timing.airtime(timing.frameMtu) * 3 / 2;
        ARQNeighbor.Poll poll = new ARQNeighbor.Poll(
                now + Timing.minAirtime(airtime),
                last.frame().fragment() != null,
                plan.invites(),
                plan.interrupts(),
                plan.answered() != null || plan.access() == ChannelAccess.ANSWER);
        // This is an estimate. If the link reports the departure, departed() corrects it.
        poll.deadline = now + airtime + timing.transit(0) + answerTimeout(to, poll) + timing.departureAllowance();
        if (plan.interrupts()) {
            poll.deadline = now + airtime + timing.transit(0) + timing.answer();
            poll.isDeadlineFixed = true;
        } else if (plan.access() == ChannelAccess.ANSWER) {
            poll.promptEnd = now + airtime;
            // A long burst keeps the ordinary deadline, since its answer may contend for the channel on purpose.
            if (to.promptAnswers >= 2 && !bulk && timing.burstRoom() >= timing.bytesIn(airtime)) {
                poll.deadline = now + airtime + timing.promptAnswerTimeout(poll.invites);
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

    private void departed(ARQNeighbor<A> to, ARQNeighbor.Poll poll, TransmitFeedback.Outcome outcome) {
        if (to.poll == poll && !poll.isDeadlineFixed) {
            poll.departedAt = context.nanoTime();
            poll.excused |= outcome == TransmitFeedback.Outcome.DROPPED;
            poll.deadline = Math.max(poll.departedAt, poll.earliestEnd) + answerTimeout(to, poll);
            onDeparture.run();
        }
    }

    private long answerTimeout(ARQNeighbor<A> to, ARQNeighbor.Poll poll) {
        // Allow for the loss of an invited burst's first frames, since a host cannot see the carrier.
        long least = timing.answerTimeout() + (poll.invites ? 3 * timing.airtime(timing.frameMtu) : 0);
        return timing.halfDuplex
                ? least
                : to.roundTrip.timeout(Duration.ofNanos(least)).toNanos();
    }

    private Addressed<A> control(ARQNeighbor<A> to, boolean poll, @Nullable Ack ack, boolean more) {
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

    private Addressed<A> fragment(ARQNeighbor<A> to, Fragment fragment, boolean more, @Nullable Slot slot) {
        return new Addressed<>(to, new Frame(true, more, Duration.ZERO, null, null, fragment), slot);
    }

    private int cost(Addressed<A> frame) {
        return timing.cost(FrameFormat.length(frame.frame()));
    }

    private long airtime(Addressed<A> frame) {
        return timing.airtime(FrameFormat.length(frame.frame()));
    }
}
