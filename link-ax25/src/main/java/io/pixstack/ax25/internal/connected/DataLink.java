package io.pixstack.ax25.internal.connected;

import io.pixstack.api.Context;
import io.pixstack.api.Participants;
import io.pixstack.api.Timer;
import io.pixstack.api.stream.StreamException.Reason;
import io.pixstack.api.util.Durations;
import io.pixstack.ax25.FrameKind;
import io.pixstack.ax25.connected.AX25Link.Packet;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.ax25.internal.LinkFrame;
import java.time.Duration;
import java.util.List;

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

    /** T3. Across a mesh a poll costs more, so it waits twice as long. */
    private static final Duration IDLE_TIME = Duration.ofMinutes(5);

    private static final Duration FIRST_BUSY_POLL = Duration.ofSeconds(15);

    /** A search that found no route has taken minutes, and so counts as this many tries more. */
    private static final int TRIES_FOR_NO_ROUTE = 3;

    private static final int XID_TRIES = 3;

    private final LinkSettings settings;
    private final Context context;
    private final LinkPath path;
    private final LinkStream stream;
    private final int modulus;
    private final ReceiveWindow incoming;
    private final Reassembler reassembler;
    private final PeerBurst peerBurst;
    private final Transfer transfer;

    /** T2. It runs while the peer is thought to be sending, and then starts this end's turn. */
    private final Timer listening;

    private final Timer idle;
    private State state = State.CONNECTED;

    /** Whether a numbered frame has come, which shows that the peer has the link too. */
    private boolean confirmed;

    private boolean callAwaitsFinal;
    private boolean ackDue;
    private boolean finalDue;

    /** Whether the poll came in an I frame, so that this end's own I frames acknowledge it and may go first. */
    private boolean finalMayWait;

    private boolean pollDue;
    private boolean toldBusy;
    private int xidsLeft;
    private boolean xidMayGo = true;
    private Duration busyPoll = FIRST_BUSY_POLL;
    private long acceptStamp;
    private long releaseStamp;

    DataLink(LinkSettings settings, LinkPath path, LinkParameters parameters, LinkStream stream) {
        this.settings = settings;
        this.context = settings.context;
        this.path = path;
        this.stream = stream;
        modulus = parameters.modulus();
        incoming = new ReceiveWindow(modulus);
        reassembler = new Reassembler(this::deliver);
        peerBurst = new PeerBurst(path);
        listening = context.timer(this::takeTurn);
        idle = context.timer(this::checkPeer);
        transfer = new Transfer(settings, path, parameters, stream, incoming, this::wake, this::timedOut);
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
            acceptStamp = path.send(LinkFrame.response(FrameKind.UA, isFinal), modulus);
            open();
        }
    }

    /**
     * Opens the link once the peer has accepted this station's call.
     *
     * @param surelyLast whether it is known that no later call is on its way
     */
    void called(boolean surelyLast) {
        xidsLeft = modulus == LinkFrame.EXTENDED && !path.crossesMesh() ? XID_TRIES : 0;
        state = surelyLast ? State.CONNECTED : State.SYNCHRONIZING;
        pollDue = !surelyLast;
        transfer.peerIsReady();
        open();
    }

    /** Takes a call from the peer. Returns false, and ends, if that starts a new link. */
    boolean calledAgain(LinkFrame call, boolean bySamePath) {
        if (state == State.AWAITING_RELEASE && !path.crossesMesh()) {
            respond(FrameKind.DM, call);
        } else if (!confirmed && bySamePath && (call.kind() == FrameKind.SABME) == (modulus == LinkFrame.EXTENDED)) {
            // The UA was lost, and the peer has ignored all that followed it.
            settings.duplicate.count();
            if (path.mayHaveArrived(acceptStamp) || path.crossesMesh()) {
                acceptStamp = path.send(LinkFrame.response(FrameKind.UA, call.pollFinal()), modulus);
                restartUnlessMesh();
            }
        } else if (path.crossesMesh()) {
            settings.duplicate.count();
        } else if (!confirmed && bySamePath) {
            // The peer took the lost UAs for a sign that this station lacks its version.
            end();
            stream.outgoing.putBack(transfer.window.pieces());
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
        if (state == State.CONNECTED && !transfer.awaitsAnswer()) {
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
            finalDue |= frame.isPoll();
            wake();
        } else if (kind == FrameKind.XID) {
            negotiate(frame);
        } else if (kind == FrameKind.DM) {
            disconnectedMode(frame);
        } else if (kind == FrameKind.DISC) {
            disconnect(frame);
        } else if (state == State.AWAITING_RELEASE) {
            receiveWhileReleasing(frame);
        } else if (kind == FrameKind.UA) {
            unexpectedUA();
        } else if (kind == FrameKind.FRMR) {
            abandon("rejected a frame (FRMR)" + (xidsLeft > 0 ? "; it may need version 2.0" : ""));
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
        transfer.written();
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
    public int outstandingFrames() {
        return transfer.window.size() + stream.outgoing.frames(transfer.frameSize());
    }

    @Override
    public Status status() {
        String word = "connected";
        if (state == State.CONFIRMING || state == State.AWAITING_RELEASE) {
            word = "disconnecting";
        } else if (transfer.t1.tries() > 0) {
            word = "retrying";
        } else if (transfer.isPeerBusy()) {
            word = "peer-busy";
        } else if (toldBusy) {
            word = "busy";
        }
        return new Status(word, modulus, transfer.t1.usual());
    }

    private void open() {
        settings.opened.increment();
        stream.opened(this);
        wake();
    }

    private void restartUnlessMesh() {
        if (!path.crossesMesh()) {
            transfer.restart();
            wake();
        }
    }

    private void receiveNumbered(LinkFrame frame) {
        if (!transfer.window.isValid(frame.nr())) {
            if (frame.kind() == FrameKind.SREJ && !frame.pollFinal()) {
                settings.unexpected.count();
            } else {
                abandon("acknowledged a frame that was not sent");
            }
            return;
        }
        confirmed = true;
        transfer.peerIsReady();
        xidMayGo |= frame.isFinal();
        idle.cancel();
        boolean wasRetrying = transfer.t1.tries() > 0;
        transfer.acknowledged(frame);
        pollDue &= !wasRetrying || transfer.awaitsAnswer();
        if (frame.kind() == FrameKind.I && state == State.CONNECTED) {
            takeData(frame);
        } else if (frame.kind() == FrameKind.I) {
            incoming.discard();
            settings.unexpected.drop(frame.info());
        }
        if (state == State.SYNCHRONIZING && !pollDue && !transfer.isPolling()) {
            state = State.CONNECTED;
        }
        listen(frame);
    }

    private void listen(LinkFrame frame) {
        if (state == State.ENDED) {
            return;
        }
        if (frame.isPoll() && frame.kind() != FrameKind.SREJ) {
            finalMayWait = !finalDue && frame.kind() == FrameKind.I;
            finalDue = true;
        }
        Duration wait = peerBurst.heard(frame, transfer.parameters().window(), context.nanoTime());
        boolean urgent = finalDue || (path.crossesMesh() && (incoming.hasNewGap() || !transfer.isDrained()));
        listening.start(urgent ? Duration.ZERO : wait);
    }

    private void takeData(LinkFrame frame) {
        ackDue = true;
        if (stream.incoming.isFull()) {
            incoming.discard();
            settings.busy.drop(frame.info());
            return;
        }
        switch (incoming.accept(frame, transfer.parameters().reject())) {
            case TAKEN -> stream.receiving(frame.info());
            case DUPLICATE -> {
                stream.receiving(frame.info());
                settings.duplicate.count();
            }
            case OUT_OF_SEQUENCE -> settings.outOfSequence.drop(frame.info());
        }
        for (LinkFrame next = incoming.next(); next != null && state != State.ENDED; next = incoming.next()) {
            if (!reassembler.accept(next.pid(), next.info())) {
                abandon("sent segments that do not make a packet");
            }
        }
    }

    private void deliver(Packet packet) {
        boolean isIP = packet.pid() == AX25Header.PID_IP || packet.pid() == AX25Header.PID_ARP;
        if (isIP && stream.local().equals(settings.station.callsign()) && settings.station.hasReceiver(packet.pid())) {
            settings.station.deliver(new Participants<>(stream.local(), stream.remote(), packet.pid()), packet.data());
        } else if (packet.data().length() > 0) {
            stream.arrived(packet);
        }
    }

    private void negotiate(LinkFrame frame) {
        Xid.read(frame.info())
                .ifPresentOrElse(
                        xid -> {
                            if (!path.crossesMesh()) {
                                transfer.setParameters(transfer.parameters().with(xid));
                            }
                            xidsLeft = 0;
                            if (frame.command()) {
                                path.send(
                                        Negotiation.response(settings, transfer.parameters(), xid, frame.pollFinal()),
                                        modulus);
                            }
                        },
                        settings.malformed::count);
    }

    /** It answers a repeated call. That has reset the peer, which is harmless only while no data has crossed. */
    private void unexpectedUA() {
        if (path.crossesMesh() || (incoming.expected() == 0 && !transfer.window.hasHadAcknowledgement())) {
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
        if (!transfer.isDrained()) {
            lose(Reason.RESET, "disconnected before it had acknowledged all data");
        } else if (reassembler.isInsidePacket() || incoming.isMissingData()) {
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
            transfer.t1.send(LinkFrame.command(FrameKind.DISC), modulus);
            respond(FrameKind.DM, frame);
        } else {
            settings.unexpected.count();
        }
    }

    private void timedOut() {
        settings.timeouts.increment();
        boolean noRoute = path.takeUnreachable();
        transfer.t1.countTries(noRoute ? TRIES_FOR_NO_ROUTE : 0);
        if (transfer.t1.tries() > settings.retries) {
            // Across a mesh, a DM for a station that cannot be found would only start another search.
            if (state != State.AWAITING_RELEASE && !path.crossesMesh()) {
                abort();
            }
            lose(
                    noRoute ? Reason.UNREACHABLE : Reason.TIMED_OUT,
                    noRoute ? "can no longer be reached across the mesh" : "has stopped answering");
        } else {
            transfer.timedOut();
            pollDue = true;
            wake();
        }
    }

    /** Sends all that is due, in one burst. */
    private void takeTurn() {
        if (state == State.AWAITING_RELEASE) {
            pollDue = pollDue && transfer.command(LinkFrame.command(FrameKind.DISC)) == null;
            return;
        }
        boolean busy = stream.incoming.isBusy();
        // The end of a busy time is told by a poll, because that is repeated until it is heard.
        pollDue |= toldBusy && !busy;
        boolean mustReport =
                finalDue || (busy ? !toldBusy || ackDue : state == State.CONNECTED && incoming.hasNewGap());
        boolean peerWaits = ackDue || finalDue;
        if (mustReport && !(finalDue && finalMayWait)) {
            report(busy);
        }
        boolean reportFollows = finalDue;
        if (state == State.CONNECTED && sendData(!reportFollows, peerWaits)) {
            ackDue = false;
        }
        if (reportFollows || ackDue) {
            report(busy);
        }
        toldBusy = busy;
        pollDue = pollDue && !transfer.enquire(busy, true);
        boolean releaseWaits = state != State.SYNCHRONIZING
                && stream.isOutputEnded()
                && transfer.isDrained()
                && !pollDue
                && !release();
        if (!pollDue && !releaseWaits) {
            transfer.releaseIfIdle();
        }
        setTimers();
    }

    private boolean sendData(boolean mayPoll, boolean peerWaits) {
        // The link works without XID, so one that is lost only goes again after the peer's next answer.
        if (xidsLeft > 0 && xidMayGo) {
            xidsLeft--;
            xidMayGo = false;
            path.send(Negotiation.command(settings), modulus);
        }
        return transfer.sendBurst(mayPoll, peerWaits);
    }

    private void report(boolean busy) {
        List<LinkFrame> frames = busy
                ? List.of(LinkFrame.supervisory(FrameKind.RNR, false, finalDue, incoming.nr()))
                : incoming.report(transfer.parameters().reject(), finalDue);
        frames.forEach(frame -> path.send(frame, modulus));
        finalDue = false;
        ackDue = false;
    }

    /**
     * Takes the next step towards disconnecting, and returns false if that waits for the path. DISC acknowledges nothing,
     * so a peer that had missed the last N(R) would take its data for lost.
     */
    private boolean release() {
        if (transfer.isPeerInformed()) {
            Transmission disc = transfer.command(LinkFrame.command(FrameKind.DISC));
            if (disc == null) {
                return false;
            }
            state = State.AWAITING_RELEASE;
            releaseStamp = disc.stamp();
            idle.cancel();
        } else if (state == State.CONNECTED || !transfer.isPolling()) {
            if (!transfer.enquire(stream.incoming.isBusy(), false)) {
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
        if (transfer.awaitsAnswer()) {
            idle.cancel();
            transfer.t1.startIfStopped();
            return;
        }
        transfer.t1.stop();
        if (idle.isRunning() && !(transfer.isPeerBusy() && !transfer.isDrained() && busyPoll.equals(FIRST_BUSY_POLL))) {
            return;
        }
        if (transfer.isPeerBusy() && !transfer.isDrained()) {
            idle.start(busyPoll);
            busyPoll = Durations.min(busyPoll.multipliedBy(2), IDLE_TIME);
        } else {
            busyPoll = FIRST_BUSY_POLL;
            // The random part keeps the two ends, and other links, from polling together.
            double stretch = (path.crossesMesh() ? 2 : 1) + context.random().nextDouble() / 4;
            idle.start(Durations.times(IDLE_TIME, stretch));
        }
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
            idle.cancel();
            transfer.close();
            stream.detach(this);
        }
    }
}
