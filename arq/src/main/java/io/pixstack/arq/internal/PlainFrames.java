package io.pixstack.arq.internal;

import io.pixstack.api.ChannelAccess;
import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.TransmitFeedback;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;

/** The frames of other protocols, such as broadcasts, that wait for the channel. Here they can still be withdrawn. */
final class PlainFrames {
    private static final int CAPACITY = 64;

    private record Waiting(Message frame, Consumer<Message> link, long since) {}

    private final Context context;
    private final Timing timing;
    private final Counters counters;
    private final Queue<Waiting> queue = new ArrayDeque<>();

    PlainFrames(Context context, Timing timing, Counters counters) {
        this.context = context;
        this.timing = timing;
        this.counters = counters;
    }

    void add(Message frame, Consumer<Message> link) {
        if (queue.size() < CAPACITY) {
            queue.add(new Waiting(frame.copy(), link, context.nanoTime()));
        } else {
            counters.queueFull.drop(frame);
        }
    }

    boolean isEmpty() {
        return queue.isEmpty();
    }

    /** Drops what is no longer worth sending. */
    void prune(long longestWait) {
        queue.removeIf(waiting -> {
            TransmitFeedback feedback = waiting.frame().feedback();
            if (feedback != null && feedback.isWithdrawn()) {
                context.report(waiting.frame(), TransmitFeedback.Outcome.DROPPED);
                return true;
            }
            boolean stale = context.nanoTime() - waiting.since() > longestWait;
            if (stale) {
                counters.stale.drop(waiting.frame());
            }
            return stale;
        });
    }

    /** Gives the link as many as fit so many bytes, but at least one. Returns how long their bits last. */
    long send(int room) {
        long bits = 0;
        while (!queue.isEmpty()
                && (bits == 0 || timing.cost(queue.element().frame().length()) <= room)) {
            Waiting next = queue.remove();
            room -= timing.cost(next.frame().length());
            bits += timing.bits(next.frame().length());
            next.link().accept(next.frame());
        }
        return bits;
    }

    /** Sends a copy of the first out of turn. The copy is most likely lost, so the frame itself goes on waiting. */
    void interrupt() {
        Waiting first = queue.element();
        first.link().accept(first.frame().copy().setFeedback(null).setAccess(ChannelAccess.ANSWER));
    }

    void dropAll(DropReason reason) {
        queue.forEach(waiting -> reason.drop(waiting.frame()));
        queue.clear();
    }
}
