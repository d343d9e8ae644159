package io.pixstack.arq.internal;

import io.pixstack.api.BackPressure;
import io.pixstack.api.ChannelAccess;
import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.arq.HopListener;
import io.pixstack.arq.internal.KeyUps.Plan;
import io.pixstack.arq.internal.wire.Frame;
import io.pixstack.arq.internal.wire.FrameFormat;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides when this station transmits, and to whom. On a half-duplex channel it has one exchange at a time: it answers a
 * poll at once, and otherwise waits for the quiet times to end and contends. On a wire each neighbour goes by itself.
 */
final class Turns<A extends Address> {
    /** A broadcast is not repeated, so it backs off over at least this many short frames. */
    private static final int BROADCAST_WINDOW = 4;

    /** After this long without a pause an answer contends, for the sake of stations that cannot interrupt. */
    private static final long LONGEST_RUN = 30 * Timing.SECOND;

    private final Context context;
    private final Timing timing;
    private final Counters counters;
    private final Neighbors<A> neighbors;
    private final Channel<A> channel;
    private final Credits<A> credits;
    private final KeyUps<A> keyUps;
    private final Polls<A> polls;
    private final RollCall<A> rollCall;
    private final OpenCalls<A> openCalls;
    private final Patience<A> patience;
    private final HopListener<A> listener;
    private final BackPressure backPressure;
    private final Alarm alarm;
    private final Candidates<A> candidates;

    private final PlainFrames plain;
    private final BackOff backOff;
    private final Pauses pauses;

    private long now;

    /** Since when quiet times have kept this station waiting. */
    private @Nullable Long deferredSince;

    /** When it may go on without contending, because its own poll has just been answered. */
    private @Nullable Long floorAt;

    private @Nullable Long interruptAt;

    /** Whether plain frames had the last turn and some were left. A stream of them must not shut out the rest. */
    private boolean plainGivesWay;

    Turns(
            Context context,
            Timing timing,
            Counters counters,
            Neighbors<A> neighbors,
            Channel<A> channel,
            Credits<A> credits,
            KeyUps<A> keyUps,
            Polls<A> polls,
            RollCall<A> rollCall,
            OpenCalls<A> openCalls,
            Patience<A> patience,
            HopListener<A> listener,
            BackPressure backPressure) {
        this.context = context;
        this.timing = timing;
        this.counters = counters;
        this.neighbors = neighbors;
        this.channel = channel;
        this.credits = credits;
        this.keyUps = keyUps;
        this.polls = polls;
        this.rollCall = rollCall;
        this.openCalls = openCalls;
        this.patience = patience;
        this.listener = listener;
        this.backPressure = backPressure;
        alarm = new Alarm(context, this::review);
        candidates = new Candidates<>(timing, neighbors, channel, credits, alarm);
        plain = new PlainFrames(context, timing, counters);
        backOff = new BackOff(context, timing, channel, alarm);
        pauses = new Pauses(timing, channel, alarm, context.nanoTime());
    }

    void reviewSoon() {
        alarm.soon();
    }

    void sendWhenClear(Message frame, Consumer<Message> link) {
        if (!timing.halfDuplex) {
            link.accept(frame);
        } else if (isClear()) {
            plain.sendNow(frame, link);
        } else {
            plain.add(frame, link);
            reviewSoon();
        }
    }

    private boolean isClear() {
        return plain.isEmpty()
                && neighbors.all().stream().noneMatch(other -> other.poll != null || other.answerAt != null)
                && channel.quiet.remaining(context.nanoTime()) == 0
                && !channel.contention.isWide();
    }

    /** Learns that a frame has answered a poll. If that frame polls nobody, this station may go on. */
    void answered(Neighbor<A> answerer, Neighbor.Poll poll, int frameLength, boolean keepsFloor) {
        now = context.nanoTime();
        pauses.answered();
        if (poll.promptEnd != null) {
            boolean prompt = now - timing.bits(frameLength) - poll.promptEnd < timing.promptAnswer();
            answerer.promptAnswers = Math.max(0, Math.min(answerer.promptAnswers + (prompt ? 1 : -1), 4));
        }
        if (keepsFloor && timing.halfDuplex && !pauseIfOthersWait(answerer)) {
            floorAt = now + timing.linger();
        }
    }

    /** Learns that a transfer between two others goes on with no pause. Those that take no part in it may break in. */
    void mayInterrupt(@Nullable Neighbor<A> inviter, long remaining) {
        now = context.nanoTime();
        if (deferredSince != null && (inviter == null || now - inviter.lastBulkAt > timing.longestHold())) {
            interruptAt = now + remaining;
        }
    }

    /** Keeps silent while a caller listens, unless this station has something that it may have missed. */
    void heardOpenCall(A caller, long claimed) {
        if (timing.halfDuplex) {
            pauses.keepSilent(context.nanoTime() + openCalls.heard(caller, claimed));
            floorAt = null;
            reviewSoon();
        }
    }

    void close(DropReason closed) {
        alarm.close();
        plain.dropAll(closed);
    }

    private void review() {
        now = context.nanoTime();
        neighbors.all().forEach(neighbor -> rollCall.callIfDue(neighbor, alarm));
        List<Neighbor<A>> busy =
                neighbors.all().stream().filter(neighbor -> !neighbor.isIdle()).toList();
        for (Neighbor<A> neighbor : busy) {
            Neighbor.Poll poll = neighbor.poll;
            if (poll != null && alarm.hasCome(poll.deadline)) {
                polls.timedOut(neighbor, poll);
                backOff.timedOut(neighbor.failures);
                if (poll.invites && timing.halfDuplex) {
                    pauses.invitedInVain(now);
                }
            }
            patience.prune(neighbor);
            admitOwn(neighbor);
        }
        plain.prune(listener.longestWait().toNanos());
        if (timing.halfDuplex) {
            callIfDue(false);
            takeTurn(busy);
        } else {
            busy.forEach(this::serveAlone);
        }
        for (Neighbor<A> neighbor : busy) {
            if (neighbor.poll != null) {
                alarm.wakeAt(neighbor.poll.deadline);
            }
        }
        backPressure.release();
    }

    private void callIfDue(boolean inAnothersPause) {
        if (openCalls.takeTurn(now, inAnothersPause)) {
            plain.addOwn(FrameFormat.write(Frame.openCall(Duration.ofNanos(timing.listening()))), call -> {
                pauses.keepSilent(context.nanoTime() + timing.transit(0) + timing.listening());
                counters.openCalls.increment();
                neighbors.broadcast(call);
            });
        }
    }

    /** Returns whether it has used the turn. */
    private boolean takeUpOpenCall() {
        A caller = openCalls.takeUp(alarm, now);
        if (caller == null) {
            return false;
        }
        Neighbor<A> neighbor = neighbors.find(caller);
        if (neighbor != null && neighbor.failures > 0) {
            neighbor.retryAt = now;
            if (candidates.hasDataFor(neighbor)) {
                transmit(null, neighbor, true, ChannelAccess.BURST);
                return true;
            }
        }
        callIfDue(true);
        if (plain.isEmpty()) {
            plain.repeatLatest();
            return false;
        }
        sendPlain();
        reviewSoon();
        return true;
    }

    private void admitOwn(Neighbor<A> neighbor) {
        credits.shares.admitOwn(neighbor);
        if (neighbor.sender.hasParked()) {
            alarm.wakeAt(now + timing.pause());
        }
    }

    private void serveAlone(Neighbor<A> neighbor) {
        boolean answers = neighbor.answerAt != null && alarm.hasCome(neighbor.answerAt);
        if (answers && neighbor.incoming != null) {
            neighbor.incoming.deliverComplete();
        }
        boolean data = candidates.hasDataFor(neighbor);
        boolean invites = !answers && neighbor.answerAt == null && candidates.mayInvite(neighbor);
        // Only the end of a burst is answered, so a burst of its own goes without an acknowledgement until then.
        if (answers || ((data || invites) && neighbor.answerAt == null)) {
            keyUps.send(new Plan<>(
                    answers ? neighbor : null,
                    data || invites ? neighbor : null,
                    data,
                    invites,
                    false,
                    ChannelAccess.ORDINARY));
        }
    }

    private void takeTurn(List<Neighbor<A>> busy) {
        Neighbor<A> asker = busy.stream()
                .filter(neighbor -> neighbor.answerAt != null)
                .min(Comparator.comparingLong(neighbor -> neighbor.answerAt == null ? 0 : neighbor.answerAt - now))
                .orElse(null);
        boolean polling = busy.stream().anyMatch(neighbor -> neighbor.poll != null);
        if (asker != null && asker.answerAt != null) {
            answerInTime(asker, asker.answerAt, polling);
        } else if (!polling && !takeUpOpenCall()) {
            contend();
        }
    }

    private void answerInTime(Neighbor<A> asker, long due, boolean polling) {
        long quiet = channel.quiet.remaining(now);
        // It waits for another's answer to end, but not for a whole burst: the asker would take that for a break.
        long at = quiet > 0 && now + quiet - due <= timing.answer() ? Math.max(due, now + quiet) : due;
        if (!alarm.hasCome(at)) {
            return;
        }
        if (asker.incoming != null) {
            asker.incoming.deliverComplete();
            neighbors.all().forEach(this::admitOwn);
        }
        candidates.served(asker);
        if ((quiet > 0 || asker.poll != null) && !asker.ackOwed && asker.resetOwed == null) {
            // An invitation that cannot be taken up, or has been already, is best left unanswered.
            asker.answerAt = null;
            asker.invitedUs = false;
            reviewSoon();
            return;
        }
        boolean free = quiet == 0 && !polling;
        if (free && (pauses.wasInterrupted(asker) || !plain.isEmpty())) {
            pause();
        } else if (free && !asker.invitedUs) {
            pauseIfOthersWait(asker);
        }
        Neighbor<A> next = null;
        if (free && plain.isEmpty()) {
            next = (asker.invitedUs && candidates.hasDataFor(asker))
                            || needsRepair(asker)
                            || (asker.requested && candidates.mayInvite(asker))
                    ? asker
                    : choose(asker);
        }
        transmit(asker, next, quiet == 0, ChannelAccess.ANSWER);
        asker.invitedUs = false;
        if (free && !plain.isEmpty()) {
            sendPlain();
        }
    }

    /** What is behind a gap cannot go on, so the gap is filled before a relay takes its own turn. */
    private boolean needsRepair(Neighbor<A> asker) {
        ReceiveWindow window = asker.incoming;
        boolean gap = asker.ackOwed
                && window != null
                && window.isMissingAny()
                && (asker.requested || pauses.mayTransfer(now));
        asker.wantsMore |= gap;
        return gap && candidates.mayInvite(asker);
    }

    private void contend() {
        Neighbor<A> next = choose(null);
        Long floor = floorAt;
        if (next == null && plain.isEmpty()) {
            deferredSince = null;
            backOff.clear();
            interruptAt = null;
            if (floor != null && alarm.hasCome(floor)) {
                floorAt = null;
            }
            return;
        }
        long quiet = channel.quiet.remaining(now);
        // Quiet times that never end, true or forged, silence nobody for good.
        if (quiet > 0 && (deferredSince == null || !alarm.hasCome(deferredSince + timing.longestHold()))) {
            deferredSince = deferredSince == null ? now : deferredSince;
            floorAt = null;
            alarm.wakeAt(now + quiet);
            interruptIfDue(next);
            return;
        }
        interruptAt = null;
        if (floor != null && plain.isEmpty() && next != null) {
            if (alarm.hasCome(floor)) {
                transmit(null, next, true, ChannelAccess.ANSWER);
            }
            return;
        }
        // All who waited would otherwise start together. A receiver that only invites the next burst goes first.
        if (quiet > 0 || (plain.isEmpty() && next != null && candidates.mayInvite(next))) {
            backOff.clear();
        } else if (deferredSince != null || backOff.isNeeded()) {
            if (deferredSince != null) {
                backOff.resume(now);
            }
            backOff.start(leastWindow(next));
        }
        deferredSince = quiet > 0 ? deferredSince : null;
        if (backOff.isOver(now) && alarm.hasCome(channel.keyedUntil())) {
            deferredSince = null;
            backOff.clear();
            if ((plain.isEmpty() || plainGivesWay) && next != null) {
                plainGivesWay = false;
                backOff.tried();
                transmit(null, next, true, ChannelAccess.BURST);
            } else {
                sendPlain();
                pause();
                reviewSoon();
            }
        }
    }

    private int leastWindow(@Nullable Neighbor<A> next) {
        if (next == null || !plain.isEmpty()) {
            return BROADCAST_WINDOW;
        }
        // The random waits of stations that collided have all run out during a long burst.
        boolean waitedLong = deferredSince != null && now - deferredSince > 2 * timing.pause();
        return waitedLong && next.failures > 1 ? 1 << Math.min(next.failures, 4) : 1;
    }

    /** The frame is meant to meet the start of the next burst. Heard or not, it tells the inviter to pause. */
    private void interruptIfDue(@Nullable Neighbor<A> next) {
        if (interruptAt != null && alarm.hasCome(interruptAt)) {
            interruptAt = null;
            if (next != null && candidates.hasDataFor(next)) {
                keyed(keyUps.send(new Plan<>(null, next, true, false, true, ChannelAccess.ANSWER)));
            } else if (!plain.isEmpty()) {
                plain.interrupt();
            }
        }
    }

    private boolean pauseIfOthersWait(Neighbor<A> neighbor) {
        boolean due = credits.isShared(neighbor) && pauses.isDue(credits.waiting());
        if (due) {
            pause();
        }
        return due;
    }

    private void pause() {
        pauses.start(now);
        floorAt = null;
    }

    /** At the start of a pause, only what has just come in goes on. */
    private @Nullable Neighbor<A> choose(@Nullable Neighbor<A> asker) {
        if (pauses.mayTransfer(now)) {
            return candidates.next();
        }
        Neighbor<A> onward = asker == null ? null : candidates.onwardFrom(asker);
        return onward == null && pauses.mayStart() ? candidates.nextBesideTransfers() : onward;
    }

    private void transmit(
            @Nullable Neighbor<A> asker, @Nullable Neighbor<A> next, boolean maySend, ChannelAccess wanted) {
        boolean contends = wanted != ChannelAccess.ANSWER
                || (next != null && !next.invitedUs && channel.runLength() > LONGEST_RUN);
        if (contends) {
            channel.endRun();
        }
        boolean data = next == null ? maySend : candidates.hasDataFor(next);
        boolean invites = next != null && (next.requested || pauses.mayTransfer(now)) && candidates.mayInvite(next);
        boolean held = false;
        if (next != null) {
            candidates.served(next);
            held = data && next.heldUntil - now > 0;
            next.passedHoldAt = held ? now : next.passedHoldAt;
        }
        keyed(keyUps.send(new Plan<>(asker, next, data, invites, held, contends ? ChannelAccess.BURST : wanted)));
        deferredSince = maySend ? null : deferredSince;
        reviewSoon();
    }

    private void keyed(long length) {
        floorAt = null;
        channel.keyed(length);
    }

    /** Nothing announces plain frames, so in a crowd few go at once. */
    private void sendPlain() {
        boolean crowded = channel.contention.isWide();
        long bits = plain.send(crowded ? timing.openingFrames() * timing.cost(timing.frameMtu) : Integer.MAX_VALUE);
        plainGivesWay = !plain.isEmpty();
        if (crowded) {
            channel.keyed(Math.max(timing.keying(), channel.keyedUntil() - now) + bits);
        }
    }
}
