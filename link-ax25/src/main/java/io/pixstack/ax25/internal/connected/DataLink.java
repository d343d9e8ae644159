package io.pixstack.ax25.internal.connected;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.stream.StreamException.Reason;
import io.pixstack.ax25.FrameKind;
import io.pixstack.ax25.internal.LinkFrame;
import java.time.Duration;

/** An open link, until it has been released: the data-link state machine (sections 6.3.3 to 6.5). */
final class DataLink implements Connection {
    private enum State {
        /**
         * The UA may answer an earlier call, and a later one would then reset the peer. So nothing is taken or sent until
         * the peer has answered a poll, which follows every call.
         */
        SYNCHRONIZING,
        CONNECTED,
        /** All is sent, and a poll makes sure that the peer knows how much of its own data has arrived. */
        CONFIRMING,
        AWAITING_RELEASE,
        ENDED
    }

    /** A search that found no route has taken minutes, and so counts as this many tries more. */
    private static final int TRIES_FOR_NO_ROUTE = 3;

    /** A long frame is lost more easily than a poll, so it gets more tries. */
    private static final int REJECTIONS_PER_RETRY = 3;

    private final LinkSettings settings;
    private final Context context;
    private final LinkPath path;
    private final LinkStream stream;
    private final int modulus;
    private final LinkReceiver receiver;
    private final Negotiation negotiation;
    private final PeerBurst peerBurst;
    private final LinkSender sender;

    /** T2. It runs while the peer is thought to be sending, and then starts this end's turn. */
    private final Timer listening;

    private final IdleTimer idle;
    private State state = State.CONNECTED;

    /** Whether a numbered frame has come, which shows that the peer has the link too. */
    private boolean confirmed;

    private boolean callAwaitsFinal;

    /** Whether a poll waits for the path. While the link is being released, that is a DISC. */
    private boolean pollDue;

    private boolean peerMayLackUA;
    private boolean uaQueued;
    private long uaSentAt;
    private long releaseStamp;
    private boolean repeatedDisc;

    DataLink(LinkSettings settings, LinkPath path, LinkParameters parameters, LinkStream stream) {
        this.settings = settings;
        this.context = settings.context;
        this.path = path;
        this.stream = stream;
        modulus = parameters.modulus();
        receiver = new LinkReceiver(settings, path, stream, modulus);
        negotiation = new Negotiation(settings, path);
        peerBurst = new PeerBurst(path);
        listening = context.timer(this::takeTurn);
        idle = new IdleTimer(context, path, this::checkPeer);
        sender = new LinkSender(settings, path, parameters, stream, receiver.window, this::wake, this::timedOut);
    }

    /**
     * Opens the link for a peer that has called.
     *
     * @param acceptor is run first, and may abort the link, which refuses the call
     */
    void offer(boolean isFinal, Runnable acceptor) {
        callAwaitsFinal = isFinal;
        try {
            acceptor.run();
        } catch (RuntimeException e) {
            stream.reset();
            throw e;
        }
        callAwaitsFinal = false;
        if (state != State.ENDED) {
            sendUA(isFinal);
            open();
        }
    }

    /**
     * Opens the link once the peer has accepted this station's call.
     *
     * @param surelyLast whether it is known that no later call is on its way
     * @param crossed whether the peer was calling too, and may still be waiting for its own UA
     */
    void called(boolean surelyLast, boolean crossed) {
        peerMayLackUA = crossed;
        if (modulus == LinkFrame.EXTENDED && !path.crossesMesh()) {
            negotiation.begin();
        }
        state = surelyLast ? State.CONNECTED : State.SYNCHRONIZING;
        pollDue = !surelyLast;
        sender.peerIsReady();
        open();
    }

    /** Takes a call from the peer. Returns false, and ends, if that starts a new link. */
    boolean calledAgain(LinkFrame call, boolean bySamePath) {
        boolean mayRestart = !confirmed && bySamePath && (peerMayLackUA || sender.window.isEmpty());
        if (path.crossesMesh()) {
            settings.duplicate.count();
            if (!confirmed && state == State.CONNECTED && !uaQueued) {
                sendUA(true);
            }
        } else if (state == State.AWAITING_RELEASE) {
            respond(FrameKind.DM, call);
        } else if (mayRestart && LinkParameters.askedBy(call).modulus() == modulus) {
            // The UA was lost, and the peer has ignored all that followed it.
            // If it is only late, another would reset the peer.
            settings.duplicate.count();
            if (!uaQueued && path.idleTime() - uaSentAt >= path.longestPassage().toNanos()) {
                sendUA(call.pollFinal());
                sender.restart();
                pollDue |= state == State.SYNCHRONIZING;
                wake();
            }
        } else if (mayRestart) {
            // The peer took the lost UAs for a sign that this station lacks its version.
            end();
            stream.outgoing.putBack(sender.window.pieces());
            new DataLink(settings, path, LinkParameters.askedBy(call), stream).offer(call.pollFinal(), () -> {});
        } else {
            lose(Reason.RESET, "started the link afresh");
            return false;
        }
        return true;
    }

    boolean isConfirmed() {
        return confirmed;
    }

    /** Asks whether the peer still has this link. */
    void checkPeer() {
        if (state == State.CONNECTED && !sender.awaitsAnswer()) {
            pollDue = true;
            wake();
        }
    }

    /** Ends without a word to the peer. */
    void lose(Reason reason, String what) {
        end();
        stream.failed(reason, what);
    }

    /** Takes a frame of any kind but SABM, SABME and TEST. */
    void receive(LinkFrame frame) {
        FrameKind kind = frame.kind();
        if (kind == FrameKind.UI) {
            listen(frame);
        } else if (kind == FrameKind.XID) {
            sender.setParameters(negotiation.receive(frame, sender.parameters()));
        } else if (kind == FrameKind.DM) {
            disconnectedMode(frame);
        } else if (kind == FrameKind.DISC) {
            disconnect(frame);
        } else if (state == State.AWAITING_RELEASE) {
            receiveWhileReleasing(frame);
        } else if (kind == FrameKind.UA) {
            unexpectedUA();
        } else if (kind == FrameKind.FRMR) {
            if (!negotiation.takeAsRefusal()) {
                abandon("rejected a frame (FRMR)");
            }
        } else if (kind == FrameKind.UNKNOWN) {
            abandon("sent a kind of frame that AX.25 does not have");
        } else if (kind == FrameKind.I && !frame.command()) {
            settings.unexpected.count();
        } else if (kind != FrameKind.I && kind != FrameKind.SREJ && frame.info().length() > 0) {
            abandon("sent data in a supervisory frame");
        } else {
            receiveNumbered(frame);
        }
    }

    /** Takes what still holds of a numbered frame that others have overtaken: its data, and its poll. */
    void receiveLate(LinkFrame frame) {
        if (state == State.CONNECTED && frame.kind() == FrameKind.I) {
            takeData(frame);
        }
        if (state != State.AWAITING_RELEASE) {
            listen(frame);
        }
    }

    @Override
    public LinkPath path() {
        return path;
    }

    int modulus() {
        return modulus;
    }

    @Override
    public void written() {
        sender.written();
    }

    @Override
    public void wake() {
        if (state != State.ENDED && !listening.isRunning()) {
            listening.start(Duration.ZERO);
        }
    }

    @Override
    public void abort() {
        if (state != State.ENDED) {
            end();
            path.send(LinkFrame.response(FrameKind.DM, callAwaitsFinal), modulus);
        }
    }

    @Override
    public boolean mayDrawLateAnswer() {
        return repeatedDisc;
    }

    @Override
    public int outstandingFrames() {
        return sender.window.size() + stream.outgoing.frames(sender.frameSize());
    }

    @Override
    public Status status() {
        String word = "connected";
        if (state == State.CONFIRMING || state == State.AWAITING_RELEASE) {
            word = "disconnecting";
        } else if (sender.t1.tries() > 0) {
            word = "retrying";
        } else if (sender.isPeerBusy()) {
            word = "peer-busy";
        } else if (receiver.isBusy()) {
            word = "busy";
        }
        return new Status(word, modulus, sender.t1.usual());
    }

    private void open() {
        settings.opened.increment();
        stream.opened(this);
        wake();
    }

    private void receiveNumbered(LinkFrame frame) {
        if (!sender.window.isValid(frame.nr())) {
            if (frame.kind() == FrameKind.SREJ && !frame.pollFinal()) {
                settings.unexpected.count();
            } else {
                abandon("acknowledged a frame that was not sent");
            }
            return;
        }
        confirmed = true;
        sender.peerIsReady();
        if (frame.isFinal()) {
            negotiation.peerAnswered();
        }
        idle.stop();
        boolean wasRetrying = sender.t1.tries() > 0;
        sender.acknowledged(frame);
        if (sender.window.rejections() > REJECTIONS_PER_RETRY * settings.retries) {
            abort();
            stream.failed(Reason.TIMED_OUT, "answers polls, but receives no data; try a smaller paclen");
            return;
        }
        pollDue &= !wasRetrying || sender.awaitsAnswer();
        if (frame.kind() == FrameKind.I && state == State.CONNECTED) {
            takeData(frame);
        } else if (frame.kind() == FrameKind.I) {
            receiver.refuse(frame);
        }
        if (state == State.SYNCHRONIZING && !pollDue && !sender.isPolling()) {
            state = State.CONNECTED;
        }
        listen(frame);
    }

    private void listen(LinkFrame frame) {
        if (state == State.ENDED) {
            return;
        }
        if (frame.isPoll() && frame.kind() != FrameKind.SREJ) {
            receiver.polled(frame);
        }
        Duration wait = peerBurst.heard(frame, sender.parameters().window(), context.nanoTime());
        listening.start(receiver.owesFinal() ? Duration.ZERO : wait);
    }

    private void takeData(LinkFrame frame) {
        long before = receiver.window.expected();
        if (!receiver.take(frame, sender.parameters().reject())) {
            abandon("sent segments that do not make a packet");
        } else if (state != State.ENDED && receiver.window.expected() > before) {
            // A peer that sends on is hearing this end. If it has missed a poll, that is repeated in this end's next
            // turn, since at any other time it could collide with the peer's next burst.
            pollDue |= sender.t1.tries() > 0;
            sender.t1.answered(sender.window.bytes());
        }
    }

    /** It answers a repeated call. That has reset the peer, which is harmless only while no data has crossed. */
    private void unexpectedUA() {
        if (path.crossesMesh() || (receiver.window.expected() == 0 && !sender.window.hasHadAcknowledgement())) {
            settings.duplicate.count();
        } else {
            abandon("reset the link (UA)");
        }
    }

    private void disconnectedMode(LinkFrame frame) {
        if (state == State.AWAITING_RELEASE && frame.pollFinal()) {
            released();
        } else {
            lose(Reason.RESET, "ended the link abruptly, or had forgotten it (DM)");
        }
    }

    private void disconnect(LinkFrame frame) {
        respond(FrameKind.UA, frame);
        if (state == State.AWAITING_RELEASE) {
            return;
        }
        if (!sender.isDrained()) {
            lose(Reason.RESET, "disconnected before it had acknowledged all data");
        } else if (receiver.isMissingData()) {
            lose(Reason.RESET, "disconnected before all its data had arrived");
        } else {
            released();
        }
    }

    private void receiveWhileReleasing(LinkFrame frame) {
        // Across a mesh, a UA that was sent before the DISC arrived answers a repeated call.
        if (frame.kind() == FrameKind.UA
                && frame.pollFinal()
                && (!path.crossesMesh() || path.mayHaveArrived(releaseStamp))) {
            released();
        } else if (frame.isPoll()) {
            // The peer has missed the DISC, and would take the DM alone for a failure.
            repeatedDisc = true;
            sender.t1.send(LinkFrame.command(FrameKind.DISC), modulus);
            respond(FrameKind.DM, frame);
        } else {
            settings.unexpected.count();
        }
    }

    private void timedOut() {
        settings.timeouts.increment();
        boolean noRoute = path.takeUnreachable();
        sender.t1.countTries(noRoute ? TRIES_FOR_NO_ROUTE : 0);
        if (sender.t1.isExhausted(settings.retries)) {
            // Across a mesh, a DM for a station that cannot be found would only start another search.
            if (state != State.AWAITING_RELEASE && !path.crossesMesh()) {
                abort();
            }
            lose(
                    noRoute ? Reason.UNREACHABLE : Reason.TIMED_OUT,
                    noRoute ? "can no longer be reached across the mesh" : "has stopped answering");
        } else {
            sender.timedOut();
            pollDue = true;
            wake();
        }
    }

    /** Sends all that is due, in one burst. */
    private void takeTurn() {
        if (state == State.AWAITING_RELEASE) {
            repeatedDisc |= pollDue;
            pollDue = pollDue && sender.command(LinkFrame.command(FrameKind.DISC)) == null;
            return;
        }
        // The end of a busy time is told by a poll, because that is repeated until it is heard.
        pollDue |= receiver.isReadyAgain();
        boolean peerWaits = receiver.owesAnswer();
        boolean sentData = false;
        receiver.answerBeforeData(sender.parameters().reject(), state == State.CONNECTED);
        if (state == State.CONNECTED) {
            negotiation.askIfDue();
            sentData = sender.sendBurst(!receiver.owesFinal(), peerWaits);
        }
        receiver.answerAfterData(sender.parameters().reject(), sentData);
        pollDue = pollDue && !sender.enquire(receiver.isBusy(), true);
        boolean releaseWaits =
                state != State.SYNCHRONIZING && stream.isOutputEnded() && sender.isDrained() && !pollDue && !release();
        if (!pollDue && !releaseWaits) {
            sender.releaseIfIdle();
        }
        setTimers();
    }

    /**
     * Takes the next step towards disconnecting, and returns false if that waits for the path. DISC acknowledges nothing,
     * so a peer that had missed the last N(R) would take its data for lost.
     */
    private boolean release() {
        if (sender.isPeerInformed()) {
            Transmission disc = sender.command(LinkFrame.command(FrameKind.DISC));
            if (disc == null) {
                return false;
            }
            state = State.AWAITING_RELEASE;
            releaseStamp = disc.stamp();
            idle.stop();
        } else if (state == State.CONNECTED || !sender.isPolling()) {
            if (!sender.enquire(receiver.isBusy(), false)) {
                return false;
            }
            state = State.CONFIRMING;
        }
        return true;
    }

    private void setTimers() {
        if (state == State.AWAITING_RELEASE || pollDue) {
            return;
        }
        if (sender.awaitsAnswer()) {
            idle.stop();
            sender.t1.startIfStopped();
        } else {
            sender.t1.stop();
            idle.keepRunning(sender.isPeerBusy() && !sender.isDrained());
        }
    }

    private void sendUA(boolean isFinal) {
        peerMayLackUA = true;
        uaQueued = true;
        uaSentAt = path.idleTime();
        LinkFrame ua = LinkFrame.response(FrameKind.UA, isFinal);
        ua.info().setFeedback(outcome -> uaQueued = false);
        path.send(ua, modulus);
    }

    private void respond(FrameKind kind, LinkFrame command) {
        path.send(LinkFrame.response(kind, command.pollFinal()), modulus);
    }

    private void abandon(String what) {
        settings.unexpected.count();
        abort();
        stream.failed(Reason.RESET, what);
    }

    private void released() {
        end();
        stream.disconnected();
    }

    private void end() {
        if (state != State.ENDED) {
            state = State.ENDED;
            listening.cancel();
            idle.stop();
            sender.close();
            stream.detach(this);
        }
    }
}
