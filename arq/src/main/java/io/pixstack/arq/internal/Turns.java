package io.pixstack.arq.internal;

import io.pixstack.api.BackPressure;
import io.pixstack.api.ChannelAccess;
import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.arq.HopListener;
import io.pixstack.arq.internal.KeyUps.Plan;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides when this station transmits, and to whom. On a half-duplex channel it has one exchange at a time: it answers a
 * poll at once, and otherwise waits for the quiet times to end and contends. On a wire each neighbour goes by itself.
 */
final class Turns<A extends Address> {
    static final int MOST_PLAIN_FRAMES = 64;

    /** After this long without a pause an answer contends, for the sake of stations that cannot interrupt. */
    private static final long LONGEST_RUN = 30 * Timing.SECOND;

    private record Plain(Message frame, Consumer<Message> link) {}

    private final Context context;
    private final Timing timing;
    private final Neighbors<A> neighbors;
    private final Channel<A> channel;
    private final Credits<A> credits;
    private final KeyUps<A> keyUps;
    private final Polls<A> polls;
    private final HopListener<A> listener;
    private final BackPressure backPressure;
    private final Alarm alarm;
    private final Candidates<A> candidates;

    /** Frames of other protocols, which wait for the quiet times too. */
    private final Queue<Plain> plain = new ArrayDeque<>();

    private long now;

    /** Whether the last key-up that had to contend is yet to be counted as answered or failed. */
    private boolean contended;

    /** Whether the wait before the next has been drawn. */
    private boolean backingOff;

    private long keyedUntil;
    private long pausedUntil;
    private long backOffUntil;

    /** Since when quiet times have kept this station waiting. */
    private @Nullable Long deferredSince;

    /** When it may go on without contending, because its own poll has just been answered. */
    private @Nullable Long floorAt;

    private @Nullable Long interruptAt;

    Turns(
            Context context,
            Timing timing,
            Neighbors<A> neighbors,
            Channel<A> channel,
            Credits<A> credits,
            KeyUps<A> keyUps,
            Polls<A> polls,
            HopListener<A> listener,
            BackPressure backPressure) {
        this.context = context;
        this.timing = timing;
        this.neighbors = neighbors;
        this.channel = channel;
        this.credits = credits;
        this.keyUps = keyUps;
        this.polls = polls;
        this.listener = listener;
        this.backPressure = backPressure;
        alarm = new Alarm(context, this::review);
        candidates = new Candidates<>(timing, neighbors, credits, alarm);
        keyedUntil = context.nanoTime();
        pausedUntil = keyedUntil;
        backOffUntil = keyedUntil;
    }

    void reviewSoon() {
        alarm.soon();
    }

    /** Returns false if the frame must wait and there is no room for it. */
    boolean sendWhenClear(Message frame, Consumer<Message> link) {
        boolean exchanging = neighbors.all().stream().anyMatch(other -> other.poll != null || other.answerAt != null);
        if (!timing.halfDuplex
                || (plain.isEmpty() && !exchanging && channel.quiet.remaining(context.nanoTime()) == 0)) {
            link.accept(frame);
            return true;
        }
        reviewSoon();
        return plain.size() < MOST_PLAIN_FRAMES && plain.add(new Plain(frame.copy(), link));
    }

    /** Learns that a frame has answered a poll. If that frame polls nobody, this station may go on. */
    void answered(Neighbor<A> answerer, Neighbor.Poll poll, int frameLength, boolean keepsFloor) {
        now = context.nanoTime();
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

    void close(DropReason closed) {
        alarm.close();
        plain.forEach(waiting -> closed.drop(waiting.frame()));
        plain.clear();
    }

    private void review() {
        now = context.nanoTime();
        List<Neighbor<A>> busy =
                neighbors.all().stream().filter(neighbor -> !neighbor.isIdle()).toList();
        long longestWait = listener.longestWait().toNanos();
        for (Neighbor<A> neighbor : busy) {
            Neighbor.Poll poll = neighbor.poll;
            if (poll != null && alarm.hasCome(poll.deadline)) {
                polls.timedOut(neighbor, poll);
                if (contended) {
                    channel.contention.pollFailed();
                    contended = false;
                }
            }
            neighbor.sender.prune(longestWait);
        }
        if (timing.halfDuplex) {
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
        } else if (!polling) {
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
        if (free && (!plain.isEmpty() || wasInterrupted(asker))) {
            pause();
        } else if (free && !asker.invitedUs) {
            pauseIfOthersWait(asker);
        }
        Neighbor<A> next = null;
        if (free && plain.isEmpty()) {
            next = (asker.invitedUs && candidates.hasDataFor(asker)) || needsRepair(asker) ? asker : choose(asker);
        }
        transmit(asker, next, quiet == 0, ChannelAccess.ANSWER);
        asker.invitedUs = false;
        if (free) {
            flushPlain();
        }
    }

    /** What is behind a gap cannot go on, so the gap is filled before a relay takes its own turn. */
    private boolean needsRepair(Neighbor<A> asker) {
        ReceiveWindow window = asker.incoming;
        boolean gap = asker.ackOwed && window != null && window.isMissingAny() && pausedUntil - now <= 0;
        asker.wantsMore |= gap;
        return gap && candidates.mayInvite(asker);
    }

    private void contend() {
        Neighbor<A> next = choose(null);
        Long floor = floorAt;
        if (next == null && plain.isEmpty()) {
            deferredSince = null;
            backingOff = false;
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
        if (quiet == 0 && (deferredSince != null || (!backingOff && channel.contention.isWide()))) {
            deferredSince = null;
            backingOff = true;
            // All who waited would otherwise start together. A receiver that only invites the next burst goes first.
            boolean invites = plain.isEmpty() && next != null && candidates.mayInvite(next);
            backOffUntil = now + (invites ? 0 : channel.contention.draw(plain.isEmpty() ? 1 : 4));
        }
        if (alarm.hasCome(backOffUntil) && alarm.hasCome(keyedUntil)) {
            deferredSince = null;
            backingOff = false;
            if (plain.isEmpty() && next != null) {
                if (contended) {
                    channel.contention.pollAnswered();
                }
                transmit(null, next, true, ChannelAccess.BURST);
                contended = true;
            } else {
                flushPlain();
                pause();
                reviewSoon();
            }
        }
    }

    /** The frame is meant to meet the start of the next burst. Heard or not, it tells the inviter to pause. */
    private void interruptIfDue(@Nullable Neighbor<A> next) {
        if (interruptAt != null && alarm.hasCome(interruptAt)) {
            interruptAt = null;
            if (next != null && candidates.hasDataFor(next)) {
                keyed(keyUps.send(new Plan<>(null, next, true, false, true, ChannelAccess.ANSWER)));
            } else if (!plain.isEmpty()) {
                // It is most likely lost, so a copy goes, and the frame itself waits for the pause.
                Plain first = plain.element();
                first.link().accept(first.frame().copy().setFeedback(null).setAccess(ChannelAccess.ANSWER));
            }
        }
    }

    /** Returns whether the first frame of an invited burst was lost on a link that has not been losing frames. */
    private boolean wasInterrupted(Neighbor<A> asker) {
        return asker.incoming != null
                && asker.expectedFirst != null
                && asker.expectedFirst == asker.incoming.next()
                && asker.incoming.isMissingAny();
    }

    private boolean pauseIfOthersWait(Neighbor<A> neighbor) {
        boolean pauses = credits.isShared(neighbor) && channel.runLength() > 2 * timing.pause();
        if (pauses) {
            pause();
        }
        return pauses;
    }

    private void pause() {
        pausedUntil = now + timing.transit(0) + timing.pause();
        floorAt = null;
        channel.endRun();
    }

    /** During a pause, only what has just come in goes on. */
    private @Nullable Neighbor<A> choose(@Nullable Neighbor<A> asker) {
        if (alarm.hasCome(pausedUntil)) {
            return candidates.next();
        }
        return asker == null ? null : candidates.onwardFrom(asker);
    }

    private void transmit(
            @Nullable Neighbor<A> asker, @Nullable Neighbor<A> next, boolean maySend, ChannelAccess wanted) {
        boolean contends = wanted != ChannelAccess.ANSWER
                || (next != null && !next.invitedUs && channel.runLength() > LONGEST_RUN);
        if (contends) {
            channel.endRun();
        }
        boolean data = next == null ? maySend : candidates.hasDataFor(next);
        boolean invites = next != null && pausedUntil - now <= 0 && candidates.mayInvite(next);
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
        keyedUntil = now + length;
        channel.busy(now, keyedUntil);
    }

    private void flushPlain() {
        for (Plain waiting = plain.poll(); waiting != null; waiting = plain.poll()) {
            waiting.link().accept(waiting.frame());
        }
    }
}
