package io.pixstack.arq.internal;

import io.pixstack.api.ChannelAccess;
import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import io.pixstack.api.TransmitFeedback;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The frames of other protocols, such as broadcasts, that wait for the channel and can still be withdrawn. */
final class PlainFrames {
    private static final int CAPACITY = 64;

    private record Waiting(Message frame, Consumer<Message> link, long since, boolean isRepeatable) {
        boolean isWithdrawn() {
            TransmitFeedback feedback = frame.feedback();
            return feedback != null && feedback.isWithdrawn();
        }
    }

    private final Context context;
    private final Timing timing;
    private final Counters counters;
    private final Queue<Waiting> queue = new ArrayDeque<>();
    private @Nullable Waiting latest;

    PlainFrames(Context context, Timing timing, Counters counters) {
        this.context = context;
        this.timing = timing;
        this.counters = counters;
    }

    void add(Message frame, Consumer<Message> link) {
        add(new Waiting(frame.copy(), link, context.nanoTime(), true));
    }

    /** Adds a frame of the hop's own, which is never repeated. */
    void addOwn(Message frame, Consumer<Message> link) {
        add(new Waiting(frame, link, context.nanoTime(), false));
    }

    private void add(Waiting waiting) {
        if (queue.size() < CAPACITY) {
            queue.add(waiting);
        } else {
            counters.queueFull.drop(waiting.frame());
        }
    }

    boolean isEmpty() {
        return queue.isEmpty();
    }

    /** Drops what is no longer worth sending. */
    void prune(long longestWait) {
        queue.removeIf(waiting -> {
            if (waiting.isWithdrawn()) {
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

    /** Gives the link as many frames as fit in {@code room} bytes, but at least one. Returns their airtime. */
    long send(int room) {
        long airtime = 0;
        while (!queue.isEmpty()
                && (airtime == 0 || timing.cost(queue.element().frame().length()) <= room)) {
            Waiting next = queue.remove();
            room -= timing.cost(next.frame().length());
            airtime += timing.airtime(next.frame().length());
            pass(next);
        }
        return airtime;
    }

    /** Gives the link a frame that has not had to wait. */
    void sendNow(Message frame, Consumer<Message> link) {
        pass(new Waiting(frame, link, context.nanoTime(), true));
    }

    /** Sends the latest frame once more, if it is recent and still wanted, for a neighbour that may have missed it. */
    void repeatLatest() {
        Waiting last = latest;
        latest = null;
        if (last != null && context.nanoTime() - last.since() < 2 * timing.memory() && !last.isWithdrawn()) {
            last.link().accept(last.frame().setFeedback(null));
        }
    }

    private void pass(Waiting next) {
        // Data is never repeated, since a program would get it twice. Routing and address resolution recognise
        // duplicates.
        if (next.isRepeatable() && next.frame().priority() != Priority.DATA) {
            latest = new Waiting(next.frame().copy(), next.link(), context.nanoTime(), true);
        }
        next.link().accept(next.frame());
    }

    /** Sends a copy of the first frame out of turn. It will probably collide, so the frame stays in the queue. */
    void interrupt() {
        Waiting first = queue.element();
        first.link().accept(first.frame().copy().setFeedback(null).setAccess(ChannelAccess.ANSWER));
    }

    void dropAll(DropReason reason) {
        queue.forEach(waiting -> reason.drop(waiting.frame()));
        queue.clear();
    }
}
