package io.pixstack.ax25;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import io.pixstack.api.TransmitFeedback;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The frames that wait for the TNC: a bounded queue for each priority, from which the stale and the withdrawn vanish. */
final class TransmitQueue {
    private record Waiting(Message frame, long since) {}

    private final Context context;
    private final int capacity;
    private final long longestWait;
    private final Map<Priority, Deque<Waiting>> queues = new EnumMap<>(Priority.class);
    private final DropReason full;
    private final DropReason stale;

    TransmitQueue(Context context, int capacity, Duration longestWait) {
        this.context = context;
        this.capacity = capacity;
        this.longestWait = longestWait.toNanos();
        full = context.dropReason("queue-full");
        stale = context.dropReason("stale");
    }

    void add(Message frame) {
        Deque<Waiting> queue = queues.computeIfAbsent(frame.priority(), priority -> new ArrayDeque<>());
        if (queue.size() == capacity) {
            for (int i = 0; i < capacity; i++) {
                Waiting waiting = queue.remove();
                if (!discardIfUnwanted(waiting)) {
                    queue.add(waiting);
                }
            }
        }
        if (queue.size() == capacity) {
            full.drop(frame);
        } else {
            queue.add(new Waiting(frame.copy(), context.nanoTime()));
        }
    }

    /** Returns the most urgent frame that is still wanted, or null. */
    @Nullable
    Message peek() {
        for (Deque<Waiting> queue : queues.values()) {
            for (; !queue.isEmpty(); queue.remove()) {
                if (!discardIfUnwanted(queue.element())) {
                    return queue.element().frame();
                }
            }
        }
        return null;
    }

    /** Removes the frame that {@link #peek} has just returned. */
    void remove(Message peeked) {
        requireNonNull(queues.get(peeked.priority())).remove();
    }

    void dropAll(DropReason reason) {
        for (Message frame = peek(); frame != null; frame = peek()) {
            remove(frame);
            reason.drop(frame);
        }
    }

    private boolean discardIfUnwanted(Waiting waiting) {
        TransmitFeedback feedback = waiting.frame().feedback();
        if (feedback != null && feedback.isWithdrawn()) {
            context.report(waiting.frame(), TransmitFeedback.Outcome.DROPPED);
            return true;
        }
        if (context.nanoTime() - waiting.since() > longestWait) {
            stale.drop(waiting.frame());
            return true;
        }
        return false;
    }
}
