package io.pixstack.ax25;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import io.pixstack.api.Timer;
import io.pixstack.api.TransmitFeedback;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Gives the TNC one {@link Burst} at a time, and never more than its buffer holds. Frames that cannot join the present
 * burst stay in the queue, where they can still be overtaken or withdrawn.
 */
final class Pacer {
    /** A burst may always hold this much: a full frame and a few acknowledgements. */
    private static final int SHORT_BURST = 384;

    /** Room in the buffer that only link frames may use, so that data never holds up an acknowledgement for long. */
    private static final int LINK_RESERVE = 128;

    /** Frames that collide hold the TNC up without being heard. On a full channel, allow for this many in a row. */
    private static final int COLLISIONS = 6;

    private final Context context;
    private final TNCTiming timing;
    private final TransmitQueue queue;
    private final ToIntFunction<Message> tnc;
    private final int bufferSize;
    private final int longestBurst;
    private final Timer timer;
    private final ChannelLoad load;

    /** The bursts that may still be in the TNC's buffer, oldest first. */
    private final Deque<Burst> buffered = new ArrayDeque<>();
    /** The last of them, until its expected end. */
    private @Nullable Burst current;

    private long lineFreeAt;
    private long lastHeardAt;
    private boolean running;

    /** Makes a pacer that is stopped. {@code tnc} sends a frame, and returns how many bytes that put on the line. */
    Pacer(Context context, TNCTiming timing, int bufferSize, TransmitQueue queue, ToIntFunction<Message> tnc) {
        this.context = context;
        this.timing = timing;
        this.bufferSize = bufferSize;
        this.queue = queue;
        this.tnc = tnc;
        // A second's worth shares the cost of keying up, without keeping urgent frames or other stations waiting.
        longestBurst = Math.max(SHORT_BURST, (int) (timing.airRate() / 8));
        timer = context.timer(this::advance);
        lineFreeAt = context.nanoTime();
        lastHeardAt = lineFreeAt;
        load = new ChannelLoad(lineFreeAt);
    }

    void start() {
        running = true;
        advance();
    }

    /** Stops, because the TNC is gone. Whether it sent what it had is unknown. */
    void stop() {
        running = false;
        timer.cancel();
        endBurst(TransmitFeedback.Outcome.DROPPED);
        buffered.clear();
    }

    /** Learns that a frame has just been received, so the channel was busy. */
    void heard(Message frame) {
        long now = context.nanoTime();
        long until = now - timing.onLine(frame.length());
        long busy = Math.min(timing.keying() + timing.onAir(frame), until - lastHeardAt);
        if (busy >= 0) {
            lastHeardAt = until;
            load.heard(busy, now);
            buffered.forEach(burst -> burst.channelWasBusy(until - busy, until));
            advance();
        }
    }

    /** Sends what may be sent now, and sets the timer for when that next changes. */
    void advance() {
        if (!running) {
            return;
        }
        long now = context.nanoTime();
        if (current != null && now - current.expectedEnd() >= 0) {
            endBurst(TransmitFeedback.Outcome.DEPARTED);
        }
        while (!buffered.isEmpty() && untilOldestIsGone(now) <= 0) {
            buffered.remove();
        }
        Message next = queue.peek();
        for (; next != null && fits(next, now); next = queue.peek()) {
            queue.remove(next);
            send(next, now);
        }
        if (current != null) {
            timer.start(Duration.ofNanos(current.expectedEnd() - now));
        } else if (next != null) {
            timer.start(Duration.ofNanos(untilOldestIsGone(now)));
        }
    }

    private long untilOldestIsGone(long now) {
        double unheard = load.shareAt(now) * COLLISIONS * (timing.keying() + timing.onAir(longestBurst));
        return buffered.element().bufferFreeAt() + (long) unheard - now;
    }

    private boolean fits(Message frame, long now) {
        if (current != null && (!current.isOpen(now) || current.bytes() + frame.length() > longestBurst)) {
            return false;
        }
        int held = buffered.stream().mapToInt(Burst::bytes).sum();
        int reserved = held == 0 || frame.priority() == Priority.LINK ? 0 : LINK_RESERVE;
        return held + frame.length() + reserved <= bufferSize;
    }

    private void send(Message frame, long now) {
        lineFreeAt = now + Math.max(0, lineFreeAt - now) + timing.onLine(tnc.applyAsInt(frame));
        if (current == null) {
            current = new Burst(timing, lineFreeAt, buffered.peekLast());
            buffered.add(current);
        }
        current.add(frame, lineFreeAt);
    }

    private void endBurst(TransmitFeedback.Outcome outcome) {
        if (current != null) {
            current.takeFrames().forEach(frame -> context.report(frame, outcome));
            current = null;
        }
    }
}
