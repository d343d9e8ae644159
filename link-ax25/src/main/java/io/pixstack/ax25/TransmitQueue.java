package io.pixstack.ax25;

import io.pixstack.api.BackPressure;
import io.pixstack.api.ChannelAccess;
import io.pixstack.api.Context;
import io.pixstack.api.ControlTable;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import io.pixstack.api.TransmitFeedback;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The frames that wait for the TNC: a bounded queue for those marked as part of a burst, and one for each priority of the
 * ordinary ones. Frames that have waited too long, or that their senders have withdrawn, are dropped.
 */
final class TransmitQueue {
    private record Waiting(Message frame, long since) {}

    private final Context context;
    private final int capacity;
    private final long longestWait;
    private final Deque<Waiting> marked = new ArrayDeque<>();
    private final Map<Priority, Deque<Waiting>> byPriority = new EnumMap<>(Priority.class);
    private final BackPressure senders;
    private final DropReason full;
    private final DropReason stale;

    TransmitQueue(Context context, int capacity, Duration longestWait) {
        this.context = context;
        this.capacity = capacity;
        this.longestWait = longestWait.toNanos();
        senders = new BackPressure(context);
        full = context.dropReason("queue-full");
        stale = context.dropReason("stale");
    }

    /** Tells senders to wait while the data queue is full or holds {@code enough} bytes. More would only go stale. */
    void exposeBackPressure(ControlTable controls, int enough) {
        Deque<Waiting> data = queueOf(Priority.DATA);
        senders.expose(
                controls,
                () -> data.size() < capacity
                        && data.stream().mapToInt(each -> each.frame().length()).sum() < enough);
    }

    void add(Message frame) {
        Deque<Waiting> queue = queueFor(frame);
        if (queue.size() >= capacity && queue.removeIf(this::discardIfUnwanted)) {
            senders.release();
        }
        if (queue.size() >= capacity) {
            full.drop(frame);
        } else {
            queue.add(new Waiting(frame.copy(), context.nanoTime()));
        }
    }

    /** Puts frames that the TNC has discarded back at the front, in their order. Their wait starts afresh. */
    void putBack(List<Message> frames) {
        for (int i = frames.size() - 1; i >= 0; i--) {
            queueFor(frames.get(i)).push(new Waiting(frames.get(i), context.nanoTime()));
        }
    }

    /** Returns the first frame of {@link #marked()} that is still wanted, or null. */
    @Nullable
    Message peekMarked() {
        return peek(marked);
    }

    /** Returns the most urgent ordinary frame that is still wanted, or null. */
    @Nullable
    Message peekOrdinary() {
        for (Deque<Waiting> queue : byPriority.values()) {
            Message first = peek(queue);
            if (first != null) {
                return first;
            }
        }
        return null;
    }

    /** Removes the frame that a peek has just returned. */
    void remove(Message peeked) {
        boolean isMarked = !marked.isEmpty() && marked.element().frame() == peeked;
        (isMarked ? marked : queueOf(peeked.priority())).remove();
        senders.release();
    }

    /** Returns the marked frames, and the link frames that have been put ahead of them. */
    List<Message> marked() {
        return marked.stream().map(Waiting::frame).toList();
    }

    /** Puts link frames ahead of the marked ones, until it has moved this many bytes. Returns whether any waited. */
    boolean promoteLinkFrames(int bytes) {
        Deque<Waiting> link = queueOf(Priority.LINK);
        Deque<Waiting> promoted = new ArrayDeque<>();
        for (int moved = 0; moved < bytes && peek(link) != null; ) {
            moved += link.element().frame().length();
            promoted.push(link.remove());
        }
        promoted.forEach(marked::push);
        return !promoted.isEmpty();
    }

    void dropAll(DropReason reason) {
        dropAll(marked, reason);
        byPriority.values().forEach(queue -> dropAll(queue, reason));
        senders.release();
    }

    private void dropAll(Deque<Waiting> queue, DropReason reason) {
        while (peek(queue) != null) {
            reason.drop(queue.remove().frame());
        }
    }

    private Deque<Waiting> queueFor(Message frame) {
        return frame.access() == ChannelAccess.ORDINARY ? queueOf(frame.priority()) : marked;
    }

    private Deque<Waiting> queueOf(Priority priority) {
        return byPriority.computeIfAbsent(priority, absent -> new ArrayDeque<>());
    }

    private @Nullable Message peek(Deque<Waiting> queue) {
        while (!queue.isEmpty() && discardIfUnwanted(queue.element())) {
            queue.remove();
            senders.release();
        }
        return queue.isEmpty() ? null : queue.element().frame();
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
