package io.pixstack.ax25.internal.connected;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.Timer;
import io.pixstack.api.util.Durations;
import io.pixstack.ax25.FrameKind;
import io.pixstack.ax25.internal.LinkFrame;
import io.pixstack.ax25.internal.connected.LinkParameters.Reject;
import io.pixstack.ax25.internal.connected.SendWindow.Entry;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The sending half of a link: I frames in bursts, the polls that ask what became of them, and recovery (section 6.4).
 *
 * <p>The last frame of a burst polls, so that the peer answers at once. Only a poll's answer or a reject makes frames go
 * again: any other N(R) may have waited in the peer's TNC since before the burst.
 */
final class LinkSender {
    /** Across a mesh, a long flow polls after this many frames. */
    private static final int FRAMES_BETWEEN_POLLS = 4;

    /** Writes that keep coming hold a frame back for at most this many gather times. */
    private static final int MOST_GATHERS = 10;

    private static final int FIRST_MESH_WINDOW = 8;

    final AckTimer t1;
    final SendWindow window;
    private final LinkSettings settings;
    private final Context context;
    private final LinkPath path;
    private final LinkStream stream;
    private final ReceiveWindow incoming;
    private final Runnable wake;
    private final Timer gathering;
    private LinkParameters parameters;

    /** The poll that awaits its answer. A repeat of it does not take its place. */
    private @Nullable Transmission poll;

    private long pollAcknowledges;
    private boolean pollCarriesData;
    private boolean pollWasRepeated;

    /** The last frame that wants an answer, while the peer has the turn. */
    private @Nullable Transmission burstEnd;

    /** The highest V(R) that the peer is known to have seen. */
    private long seenByPeer;

    private long gatherUntil;
    private int unpolled;

    /** The most frames in a burst or, across a mesh, on their way. It shrinks when frames meet a crowd. */
    private int burstFrames;

    private boolean peerBusy;
    private boolean peerReady;

    LinkSender(
            LinkSettings settings,
            LinkPath path,
            LinkParameters parameters,
            LinkStream stream,
            ReceiveWindow incoming,
            Runnable wake,
            Runnable timedOut) {
        this.settings = settings;
        this.context = settings.context;
        this.path = path;
        this.parameters = parameters;
        this.stream = stream;
        this.incoming = incoming;
        this.wake = wake;
        burstFrames = path.crossesMesh() ? FIRST_MESH_WINDOW : PlainChannel.MOST_FRAMES_IN_BURST;
        window = new SendWindow(parameters.modulus());
        t1 = new AckTimer(context, path, timedOut, wake);
        gathering = context.timer(wake);
    }

    LinkParameters parameters() {
        return parameters;
    }

    void setParameters(LinkParameters agreed) {
        parameters = agreed;
    }

    int frameSize() {
        int most = path.crossesMesh() ? parameters.frameSize() : Math.min(parameters.frameSize(), settings.paclen);
        return Math.min(Math.min(most, path.longestData()), stream.segmentLimit());
    }

    boolean isPeerBusy() {
        return peerBusy;
    }

    boolean isPolling() {
        return poll != null;
    }

    boolean isDrained() {
        return window.isEmpty() && stream.outgoing.isEmpty();
    }

    boolean awaitsAnswer() {
        return poll != null || (window.hasInFlight() && !peerBusy);
    }

    /** Returns whether the peer surely knows that all its data has arrived. */
    boolean isPeerInformed() {
        return seenByPeer == incoming.expected();
    }

    /** Learns that the peer has the link too, so that a long burst will not be wasted. */
    void peerIsReady() {
        peerReady = true;
    }

    /** Learns that the program has written. Unless that fills a burst, it waits a moment for more. */
    void written() {
        Duration gap = path.gatherTime();
        long now = context.nanoTime();
        if (!gathering.isRunning()) {
            gatherUntil = now + gap.toNanos() * MOST_GATHERS;
        }
        boolean full = stream.outgoing.bytes() >= windowSize() * frameSize();
        gathering.start(full ? Duration.ZERO : Durations.min(gap, Duration.ofNanos(gatherUntil - now)));
    }

    /** Takes the N(R) of a frame, which is valid, and what else the frame says of the peer's receiver. */
    void acknowledged(LinkFrame frame) {
        FrameKind kind = frame.kind();
        boolean hadLoss = window.firstUnsent() != null;
        boolean progress = (kind != FrameKind.SREJ || frame.pollFinal()) && release(window.acknowledge(frame.nr()));
        boolean answered = frame.isFinal() && kind != FrameKind.I && takeAnswer();
        if (kind != FrameKind.I) {
            peerBusy = kind == FrameKind.RNR;
        }
        if (kind == FrameKind.SREJ) {
            rejectListed(frame);
        } else if (kind == FrameKind.REJ || answered) {
            window.rejectAll(path, parameters.reject() == Reject.IMPLICIT);
        }
        if (peerBusy) {
            window.excuse();
        }
        boolean settled = !window.hasInFlight() || (!path.crossesMesh() && window.firstUnsent() != null);
        if (poll != null && pollCarriesData && settled) {
            poll = null;
        }
        if (progress && window.firstUnsent() == null && (window.isEmpty() || path.crossesMesh())) {
            burstFrames = Math.min(burstFrames + 1, PlainChannel.MOST_FRAMES_IN_BURST);
        } else if (path.crossesMesh() && !hadLoss && window.firstUnsent() != null) {
            // The hops repeat what the air loses, so what is lost all the same has met a jam or a break.
            shrink();
        }
        // A long queue in a mesh delays answers more than it loses them, so any word from the peer counts.
        if (progress || answered || (path.crossesMesh() && frame.isPoll())) {
            t1.answered(window.bytes());
        }
        if (burstEnd != null
                && (settled || (path.mayHaveArrived(burstEnd.stamp()) && (progress || answered || !t1.hasQueued())))) {
            path.tried(window.firstUnsent() == null);
            endTurn();
        }
    }

    /** Sends everything again, for a peer that has not yet taken any frame. */
    void restart() {
        window.rewind();
        poll = null;
        t1.answered(0);
        endTurn();
    }

    /** Learns that T1 has run out. Twice in a row, that points to hidden stations, which long bursts would keep hitting. */
    void timedOut() {
        if (t1.tries() > 1) {
            shrink();
        }
        path.tried(false);
        endTurn();
    }

    /**
     * Asks the peer for its state, and returns false if the path has no room for that yet.
     *
     * @param repeat whether the answer to an earlier poll would do as well
     */
    boolean enquire(boolean busy, boolean repeat) {
        Transmission sent =
                command(LinkFrame.supervisory(busy ? FrameKind.RNR : FrameKind.RR, true, true, incoming.nr()));
        if (sent != null && (poll == null || !repeat)) {
            polled(sent, false);
        } else if (sent != null) {
            pollWasRepeated = true;
        }
        return sent != null;
    }

    /** Sends a frame that wants an answer. Returns null if the path has no room for it yet, and wakes the link later. */
    @Nullable
    Transmission command(LinkFrame frame) {
        if (burstEnd == null && !path.crossesMesh() && path.claim(0, wake) == 0) {
            return null;
        }
        burstEnd = t1.send(frame, parameters.modulus());
        return burstEnd;
    }

    /** Gives up any claim on the path, unless it is in use or frames wait for it. */
    void releaseIfIdle() {
        if (burstEnd == null && !hasReady()) {
            path.release();
        }
    }

    /**
     * Sends the I frames that may go now, and returns whether there were any.
     *
     * @param mayPoll false if a response follows them and ends the burst
     * @param peerWaits whether the peer's T1 is running
     */
    boolean sendBurst(boolean mayPoll, boolean peerWaits) {
        if (!hasReady() || (burstEnd != null && !path.crossesMesh())) {
            return false;
        }
        int room = claim();
        // A peer behind a digipeater cannot hear a long burst, and would poll or call into it.
        boolean brief = !peerReady || (peerWaits && path.hidesPeer());
        int mostFrames = brief ? Math.min(burstFrames, LinkPath.BRIEF_BURST) : burstFrames;
        int frames = 0;
        for (boolean more = room > 0; more; ) {
            Entry entry = nextEntry();
            frames++;
            room -= entry.piece.data().length() + path.overhead();
            more = hasReady()
                    && (path.crossesMesh() || (frames < mostFrames && room >= nextLength() + path.overhead()));
            boolean polls = path.crossesMesh() ? !more || ++unpolled >= FRAMES_BETWEEN_POLLS : !more && mayPoll;
            send(entry, polls);
            more &= !path.crossesMesh() || claim() > 0;
        }
        return frames > 0;
    }

    void close() {
        t1.close();
        gathering.cancel();
        path.release();
    }

    private int claim() {
        // One frame may always wait for the mesh, so that no link is starved by another that keeps it full.
        return path.crossesMesh() && !t1.hasQueued()
                ? 1
                : path.claim(window.bytesToRepeat() + stream.outgoing.bytes(), wake);
    }

    private boolean hasReady() {
        return !peerBusy && t1.tries() == 0 && (window.firstUnsent() != null || hasNew());
    }

    /** A frame that is not full waits while more may be written in time to fill it. */
    private boolean hasNew() {
        int waiting = stream.outgoing.bytes();
        boolean mayGrow = gathering.isRunning() || (path.crossesMesh() && t1.hasQueued());
        return !stream.outgoing.isEmpty()
                && window.size() < windowSize()
                && (window.isEmpty() || window.bytes() + Math.min(waiting, frameSize()) <= stream.windowLimit())
                && (!mayGrow || waiting >= (path.crossesMesh() ? 1 : windowSize() - window.size()) * frameSize());
    }

    private int windowSize() {
        return Math.min(parameters.window(), path.crossesMesh() ? burstFrames : settings.window);
    }

    private int nextLength() {
        Entry lost = window.firstUnsent();
        return lost != null ? lost.piece.data().length() : Math.min(frameSize(), stream.outgoing.bytes());
    }

    private Entry nextEntry() {
        Entry entry = window.firstUnsent();
        if (entry == null) {
            SendQueue.Piece piece = stream.outgoing.take(frameSize(), parameters.isExtended(), path.crossesMesh());
            entry = window.add(piece, incoming.expected());
        }
        // It counts as sent from here on, so that the caller can tell whether another frame follows.
        entry.sent = new Transmission(() -> {}, () -> false);
        return entry;
    }

    private void send(Entry entry, boolean polls) {
        boolean repeat = entry.transmissions++ > 0;
        if (repeat) {
            settings.retransmissions.increment();
        }
        Message data = stream.sending(entry.piece, repeat);
        int ns = (int) (entry.number % parameters.modulus());
        LinkFrame frame = new LinkFrame(FrameKind.I, true, polls, ns, incoming.nr(), entry.piece.pid(), data);
        Transmission sent = t1.send(frame, parameters.modulus());
        entry.sent = sent;
        burstEnd = sent;
        if (polls) {
            polled(sent, true);
        }
    }

    private void polled(Transmission sent, boolean carriesData) {
        poll = sent;
        pollAcknowledges = incoming.expected();
        pollCarriesData = carriesData;
        unpolled = 0;
    }

    /** Returns whether a final bit answers the poll, and not an older one. */
    private boolean takeAnswer() {
        Transmission asked = poll;
        if (asked == null || !path.mayHaveArrived(asked.stamp())) {
            if (pollWasRepeated) {
                t1.wasEarly();
            }
            pollWasRepeated = false;
            // Across a mesh several polls are on their way, and each answer says exactly how far the peer has got.
            return path.crossesMesh();
        }
        pollWasRepeated &= t1.tries() > 0;
        path.arrived(asked);
        seenByPeer = Math.max(seenByPeer, pollAcknowledges);
        poll = null;
        return true;
    }

    private boolean release(List<Entry> done) {
        if (done.isEmpty()) {
            return false;
        }
        Entry last = done.get(done.size() - 1);
        seenByPeer = Math.max(seenByPeer, last.acknowledges);
        if (last.sent != null && last.transmissions == 1) {
            path.arrived(last.sent);
        }
        stream.acknowledged(done.stream().mapToInt(entry -> entry.piece.bytes()).sum());
        return true;
    }

    private void rejectListed(LinkFrame frame) {
        window.reject(frame.nr(), path);
        for (int i = 0; i < frame.info().length(); i++) {
            window.reject(frame.info().getU8(i) >> (parameters.isExtended() ? 1 : 5), path);
        }
    }

    private void shrink() {
        burstFrames = Math.max(1, Math.min(burstFrames, windowSize()) / 2);
    }

    private void endTurn() {
        burstEnd = null;
        path.release();
    }
}
