package io.pixstack.arq.internal;

import io.pixstack.api.ChannelAccess;
import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.arq.HopListener;
import io.pixstack.arq.internal.KeyUpBuilder.Plan;
import io.pixstack.arq.internal.wire.Frame;
import io.pixstack.arq.internal.wire.FrameFormat;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides when this station transmits on a half-duplex channel, and to whom. It has one exchange at a time. It answers
 * a poll at once, and otherwise waits for the quiet times to end and contends.
 */
final class MediumAccess<A extends Address> {
    /** A broadcast is not repeated, so it backs off over at least this many short frames. */
    private static final int BROADCAST_WINDOW = 4;

    /** After this long without a pause even an answer contends, to give a chance to stations that cannot interrupt. */
    private static final long LONGEST_RUN = 30 * Timing.SECOND;

    private final Context context;
    private final Timing timing;
    private final Counters counters;
    private final NeighborTable<A> neighbors;
    private final ChannelState<A> channel;
    private final Credits<A> credits;
    private final KeyUpBuilder<A> keyUps;
    private final OpenCalls<A> openCalls;
    private final HopListener<A> listener;
    private final Alarm alarm;
    private final Candidates<A> candidates;

    private final PlainFrames plain;
    private final BackOff backOff;
    private final Pauses pauses;

    private long now;

    /** Since when quiet times have kept this station waiting. */
    private @Nullable Long deferredSince;

    /** When this station may send again without contending, because its own poll has just been answered. */
    private @Nullable Long keepChannelAt;

    private @Nullable Long interruptAt;

    /** Whether plain frames had the last turn and some are left. The next turn is then a neighbour's. */
    private boolean plainGivesWay;

    MediumAccess(
            HopContext<A> hop,
            Credits<A> credits,
            KeyUpBuilder<A> keyUps,
            OpenCalls<A> openCalls,
            Candidates<A> candidates,
            Alarm alarm) {
        this.context = hop.context();
        this.timing = hop.timing();
        this.counters = hop.counters();
        this.neighbors = hop.neighbors();
        this.channel = hop.channel();
        this.credits = credits;
        this.keyUps = keyUps;
        this.openCalls = openCalls;
        this.listener = hop.listener();
        this.candidates = candidates;
        this.alarm = alarm;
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

    /** Records that a frame has answered a poll. If that frame polls nobody, this station keeps the channel. */
    void answered(ARQNeighbor<A> answerer, ARQNeighbor.Poll poll, int frameLength, boolean keepsChannel) {
        now = context.nanoTime();
        pauses.answered();
        if (poll.promptEnd != null) {
            boolean prompt = now - timing.airtime(frameLength) - poll.promptEnd < timing.promptAnswer();
            answerer.promptAnswers = Math.max(0, Math.min(answerer.promptAnswers + (prompt ? 1 : -1), 4));
        }
        if (keepsChannel && timing.halfDuplex && !pauseIfOthersWait(answerer)) {
            keepChannelAt = now + timing.linger();
        }
    }

    /** Records that a transfer between two others goes on with no pause. A station outside it may interrupt. */
    void mayInterrupt(@Nullable ARQNeighbor<A> inviter, long remaining) {
        now = context.nanoTime();
        if (deferredSince != null && (inviter == null || now - inviter.lastBulkAt > timing.longestHold())) {
            interruptAt = now + remaining;
        }
    }

    /** Keeps silent while an open call's sender listens. {@link #answerOpenCall} may still use that time. */
    void heardOpenCall(A caller, long claimed) {
        if (timing.halfDuplex) {
            pauses.keepSilent(context.nanoTime() + openCalls.heard(caller, claimed));
            keepChannelAt = null;
            reviewSoon();
        }
    }

    void timedOut(ARQNeighbor<A> neighbor, ARQNeighbor.Poll poll, long time) {
        backOff.timedOut(neighbor.failures);
        if (poll.invites && timing.halfDuplex) {
            pauses.invitationUnanswered(time);
        }
    }

    void close() {
        plain.dropAll(counters.closed);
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

    /** Sends what the sender of an open call may have missed, and returns whether that used this station's turn. */
    private boolean answerOpenCall() {
        A caller = openCalls.callerToAnswer(alarm, now);
        if (caller == null) {
            return false;
        }
        ARQNeighbor<A> neighbor = neighbors.find(caller);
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

    /** Unparks this station's own packets for a neighbour as far as is fair, and looks again later if any are left. */
    void admitOwn(ARQNeighbor<A> neighbor, long time) {
        credits.shares.admitOwn(neighbor);
        if (neighbor.sender.hasParked()) {
            alarm.wakeAt(time + timing.pause());
        }
    }

    /** Answers a poll or contends, if either is due. {@code busy} is the neighbours that are not idle. */
    void takeTurn(List<ARQNeighbor<A>> busy, long time) {
        now = time;
        plain.prune(listener.longestWait().toNanos());
        callIfDue(false);
        ARQNeighbor<A> asker = null;
        long due = 0;
        boolean polling = false;
        for (ARQNeighbor<A> neighbor : busy) {
            if (neighbor.answerAt != null && (asker == null || neighbor.answerAt - due < 0)) {
                asker = neighbor;
                due = neighbor.answerAt;
            }
            polling |= neighbor.poll != null;
        }
        if (asker != null) {
            answerInTime(asker, due, polling);
        } else if (!polling && !answerOpenCall()) {
            contend();
        }
    }

    private void answerInTime(ARQNeighbor<A> asker, long due, boolean polling) {
        long quiet = channel.quiet.remaining(now);
        // Wait for another station's answer to end, but not for a whole burst, which the asker would take for a break.
        long at = quiet > 0 && now + quiet - due <= timing.answer() ? Math.max(due, now + quiet) : due;
        if (!alarm.hasCome(at)) {
            return;
        }
        if (asker.incoming != null) {
            asker.incoming.deliverComplete();
            neighbors.all().forEach(neighbor -> admitOwn(neighbor, now));
        }
        candidates.served(asker);
        if ((quiet > 0 || asker.poll != null) && !asker.ackOwed && asker.resetOwed == null) {
            // Leave an invitation unanswered if it cannot be used now, or has been used already.
            asker.answerAt = null;
            asker.invitedUs = false;
            reviewSoon();
            return;
        }
        boolean free = quiet == 0 && !polling;
        boolean interrupted = free && pauses.wasInterrupted(asker);
        // A light packet that goes with the answer costs no key-up. Left behind, it would have to contend.
        ARQNeighbor<A> sequel = free && !interrupted && !hasGap(asker) ? candidates.sequelTo(asker, now) : null;
        if (interrupted || (free && !plain.isEmpty() && sequel == null)) {
            pause();
        } else if (free && !asker.invitedUs) {
            pauseIfOthersWait(asker);
        }
        ARQNeighbor<A> next = sequel;
        if (free && plain.isEmpty() && sequel == null) {
            next = (asker.invitedUs && candidates.hasDataFor(asker))
                            || needsRepair(asker)
                            || (asker.requested && candidates.mayInvite(asker))
                    ? asker
                    : choose(asker);
        }
        transmit(asker, next, quiet == 0, ChannelAccess.ANSWER);
        asker.invitedUs = false;
        if (free && !plain.isEmpty() && sequel == null) {
            sendPlain();
        }
    }

    /**
     * Returns whether to invite the asker to fill a gap. The data behind a gap cannot be relayed, so the repair comes
     * before a relay's own turn.
     */
    private boolean needsRepair(ARQNeighbor<A> asker) {
        boolean gap = hasGap(asker) && (asker.requested || pauses.mayTransfer(now));
        asker.wantsMore |= gap;
        return gap && candidates.mayInvite(asker);
    }

    private boolean hasGap(ARQNeighbor<A> asker) {
        return asker.ackOwed && asker.incoming != null && asker.incoming.isMissingAny();
    }

    private void contend() {
        ARQNeighbor<A> next = choose(null);
        Long keepAt = keepChannelAt;
        if (next == null && plain.isEmpty()) {
            deferredSince = null;
            backOff.clear();
            interruptAt = null;
            if (keepAt != null && alarm.hasCome(keepAt)) {
                keepChannelAt = null;
            }
            return;
        }
        long quiet = channel.quiet.remaining(now);
        // Defer for at most the longest hold, so that endless quiet times, true or forged, cannot silence this station.
        if (quiet > 0 && (deferredSince == null || !alarm.hasCome(deferredSince + timing.longestHold()))) {
            deferredSince = deferredSince == null ? now : deferredSince;
            keepChannelAt = null;
            alarm.wakeAt(now + quiet);
            interruptIfDue(next);
            return;
        }
        interruptAt = null;
        if (keepAt != null && plain.isEmpty() && next != null) {
            if (alarm.hasCome(keepAt)) {
                transmit(null, next, true, ChannelAccess.ANSWER);
            }
            return;
        }
        // Back off after a quiet time, or all who waited would start together. A receiver that invites the next burst
        // goes first.
        if (quiet > 0 || (plain.isEmpty() && next != null && candidates.mayInvite(next))) {
            backOff.clear();
        } else if (deferredSince != null || backOff.isNeeded()) {
            if (deferredSince != null) {
                backOff.resume(now);
            }
            backOff.start(minWindow(next));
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

    private int minWindow(@Nullable ARQNeighbor<A> next) {
        if (next == null || !plain.isEmpty()) {
            return BROADCAST_WINDOW;
        }
        // The random waits of stations that collided all run out during a long burst, so they need a new, wide one.
        boolean waitedLong = deferredSince != null && now - deferredSince > 2 * timing.pause();
        return waitedLong && next.failures > 1 ? 1 << Math.min(next.failures, 4) : 1;
    }

    /** Sends a frame timed to collide with the start of the next burst. Heard or not, it makes the inviter pause. */
    private void interruptIfDue(@Nullable ARQNeighbor<A> next) {
        if (interruptAt != null && alarm.hasCome(interruptAt)) {
            interruptAt = null;
            if (next != null && candidates.hasDataFor(next)) {
                keyed(keyUps.send(new Plan<>(null, next, true, false, true, ChannelAccess.ANSWER)));
            } else if (!plain.isEmpty()) {
                plain.interrupt();
            }
        }
    }

    private boolean pauseIfOthersWait(ARQNeighbor<A> neighbor) {
        boolean due =
                credits.isShared(neighbor) && pauses.isDue(credits.waiting(), neighbor.hasLightTraffic(timing, now));
        if (due) {
            pause();
        }
        return due;
    }

    private void pause() {
        pauses.start(now);
        keepChannelAt = null;
    }

    /** Returns the neighbour to send to. At the start of a pause, only packets from {@code asker} are passed on. */
    private @Nullable ARQNeighbor<A> choose(@Nullable ARQNeighbor<A> asker) {
        if (pauses.mayTransfer(now)) {
            return candidates.next();
        }
        ARQNeighbor<A> onward = asker == null ? null : candidates.onwardFrom(asker);
        return onward == null && pauses.mayStart() ? candidates.nextBesideTransfers() : onward;
    }

    private void transmit(
            @Nullable ARQNeighbor<A> asker, @Nullable ARQNeighbor<A> next, boolean maySend, ChannelAccess wanted) {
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
        keepChannelAt = null;
        channel.keyed(length);
    }

    /** Sends the waiting plain frames. No quiet time protects them, so under contention only a few go at once. */
    private void sendPlain() {
        boolean crowded = channel.contention.isWide();
        long airtime = plain.send(crowded ? timing.openingFrames() * timing.cost(timing.frameMtu) : Integer.MAX_VALUE);
        plainGivesWay = !plain.isEmpty();
        if (crowded) {
            channel.keyed(Math.max(timing.keying(), channel.keyedUntil() - now) + airtime);
        }
    }
}
