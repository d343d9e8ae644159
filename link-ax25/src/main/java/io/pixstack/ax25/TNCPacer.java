package io.pixstack.ax25;

import io.pixstack.api.ChannelAccess;
import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import io.pixstack.api.Timer;
import io.pixstack.api.TransmitFeedback;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Decides when the TNC is given each frame, and never gives it more than its {@link TNCBacklog} has room for. Marked
 * frames, whose {@link ChannelAccess} is not ordinary, go as soon as they fit. Ordinary frames go one short {@link
 * TNCBurst} at a time, and until then stay in the queue, where they can still be overtaken or withdrawn.
 */
final class TNCPacer {
    /** The way to the TNC. */
    @FunctionalInterface
    interface Line {
        /** Sends a frame with a tag or with {@link AckMode#NO_TAG}, and returns how many bytes that put on the line. */
        int send(Message frame, int tag);
    }

    /** Room in the buffer that ordinary data may not use, so that it never holds up an acknowledgement for long. */
    private static final int LINK_RESERVE = 128;

    private final Context context;
    private final TNCTiming timing;
    private final TransmitQueue queue;
    private final TNCBacklog backlog;
    private final AckMode ackMode;
    private final Line line;
    private final Timer timer;

    /** Runs from the push of a marked frame to the end of that event, so that no other frame takes the burst's room. */
    private final Timer gathering;

    /** The burst that this event's marked frames have gone into. Later ones join it, however long the event takes. */
    private @Nullable TNCBurst gathered;

    /** Whether marked frames have gone since link frames last had a turn among them. */
    private boolean linkFramesAreDue;

    private long lineFreeAt;
    private boolean running;

    /** Makes a pacer that is stopped. */
    TNCPacer(Context context, TNCTiming timing, TransmitQueue queue, TNCBacklog backlog, AckMode ackMode, Line line) {
        this.context = context;
        this.timing = timing;
        this.queue = queue;
        this.backlog = backlog;
        this.ackMode = ackMode;
        this.line = line;
        timer = context.timer(this::advance);
        gathering = context.timer(this::endGathering);
        lineFreeAt = context.nanoTime();
    }

    void start() {
        running = true;
        ackMode.connected();
        advance();
    }

    /** Stops, because the TNC is gone. */
    void stop() {
        running = false;
        timer.cancel();
        gathering.cancel();
        backlog.clear(context.nanoTime());
    }

    void push(Message frame) {
        queue.add(frame);
        if (frame.access() == ChannelAccess.ORDINARY) {
            advance();
        } else if (running) {
            long now = context.nanoTime();
            backlog.expire(now);
            if (!gathering.isRunning()) {
                gathering.start(Duration.ZERO);
            }
            sendMarked(now);
        }
    }

    /** Learns that a frame has just been received. */
    void heard(Message frame) {
        if (backlog.heard(frame, context.nanoTime())) {
            advance();
        }
    }

    /**
     * Learns that the frame with this feedback, and all before it, have left. Returns whether any was still in the
     * backlog.
     */
    boolean confirm(TransmitFeedback feedback) {
        boolean news = backlog.confirm(feedback, context.nanoTime());
        if (news) {
            advance();
        }
        return news;
    }

    /** Learns that the TNC has echoed a tag. */
    void echo(int tag) {
        backlog.echo(tag, context.nanoTime());
        advance();
    }

    int burstRoom() {
        long now = context.nanoTime();
        backlog.expire(now);
        return backlog.burstRoom(queue.marked(), now);
    }

    private void endGathering() {
        gathered = null;
        giveLinkFramesTheirTurn();
        advance();
    }

    /** Sends what may be sent now, and sets the timer for when that next changes. */
    private void advance() {
        if (!running || gathering.isRunning()) {
            return;
        }
        long now = context.nanoTime();
        backlog.expire(now);
        boolean markedWait = !sendMarked(now);
        if (markedWait && giveLinkFramesTheirTurn()) {
            markedWait = !sendMarked(now);
        }
        boolean waitsForRoom = markedWait || (!sendOrdinary(now) && backlog.current() == null);
        long delay =
                Math.min(backlog.untilNextDeparture(now), waitsForRoom ? backlog.untilMoreRoom(now) : Long.MAX_VALUE);
        if (delay == Long.MAX_VALUE) {
            timer.cancel();
        } else {
            timer.start(Duration.ofNanos(delay));
        }
    }

    private boolean giveLinkFramesTheirTurn() {
        boolean given = linkFramesAreDue && queue.promoteLinkFrames(LINK_RESERVE);
        linkFramesAreDue &= !given;
        return given;
    }

    /** Returns whether all have gone. */
    private boolean sendMarked(long now) {
        for (Message next = queue.peekMarked(); next != null; next = queue.peekMarked()) {
            if (!backlog.hasRoomFor(next, 0, now)) {
                return false;
            }
            queue.remove(next);
            TNCBurst current = backlog.current();
            send(next, current != null && (current == gathered || current.isOpen(now)), now);
            linkFramesAreDue |= next.access() != ChannelAccess.ORDINARY;
        }
        return true;
    }

    /** Returns whether all have gone. */
    private boolean sendOrdinary(long now) {
        for (Message next = queue.peekOrdinary(); next != null; next = queue.peekOrdinary()) {
            TNCBurst current = backlog.current();
            if (current != null && (!current.isOpen(now) || current.bytes() + next.length() > timing.ordinaryBurst())) {
                return false;
            }
            if (!backlog.hasRoomFor(next, next.priority() == Priority.LINK ? 0 : LINK_RESERVE, now)) {
                return false;
            }
            queue.remove(next);
            send(next, current != null, now);
        }
        return true;
    }

    private void send(Message frame, boolean sharesKeyUp, long now) {
        int tag = ackMode.takeTag();
        lineFreeAt = now + Math.max(0, lineFreeAt - now) + timing.onLine(line.send(frame, tag));
        backlog.add(frame, tag, sharesKeyUp, lineFreeAt, now);
        gathered = gathering.isRunning() ? backlog.current() : null;
    }
}
