package io.pixstack.ax25.internal.connected;

import io.pixstack.api.Controls;
import io.pixstack.api.stream.StreamException.Reason;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.FrameKind;
import io.pixstack.ax25.internal.LinkFrame;
import org.jspecify.annotations.Nullable;

/**
 * A link that this station is trying to open (section 6.3.1). On a mesh it calls both in plain AX.25 and with a {@link
 * MeshSearch}, and takes the way that answers first.
 */
final class Call implements Connection {
    /** Some stations ignore SABME. */
    private static final int EXTENDED_TRIES = 3;

    private final LinkSettings settings;
    private final LinkStream stream;
    private final LinkPath plain;
    private final AckTimer t1;
    private @Nullable MeshSearch search;
    private boolean extended;
    private boolean plainDue;
    private int plainCalls;
    private long lastCall;
    private boolean plainGivenUp;
    private boolean hasCrossed;

    /** Whether the peer has sent what only an open link does, so that it has accepted and its UA was lost. */
    private boolean heardPeer;

    private boolean ended;

    /** Whether the first answer may belong to the DISC of an earlier link. */
    private boolean doubtsAnswer;

    Call(LinkSettings settings, LinkStream stream, LinkPath plain, boolean doubtsAnswer) {
        this.doubtsAnswer = doubtsAnswer;
        this.settings = settings;
        this.stream = stream;
        this.plain = plain;
        extended = settings.callsExtended;
        t1 = new AckTimer(settings.context, plain, this::timedOut, () -> {});
    }

    /** Calls in plain AX.25 alone. */
    void start() {
        stream.attach(this);
        callPlain();
    }

    /** Calls both ways. */
    void start(MeshSearch across) {
        search = across;
        stream.attach(this);
        plainDue = true;
        across.start(this::searchMoved);
    }

    @Nullable
    MeshPath meshPath() {
        return search == null ? null : search.path;
    }

    /** Takes a frame in plain AX.25. */
    void receive(LinkFrame frame) {
        FrameKind kind = frame.kind();
        heardPeer |= plainCalls > 0 && (kind.isNumbered() || kind == FrameKind.XID);
        if (kind == FrameKind.DISC) {
            respond(FrameKind.DM, frame);
        } else if (plainCalls == 0) {
            settings.unexpected.count();
        } else if (kind == FrameKind.DM && doubtsAnswer) {
            doubtsAnswer = false;
            settings.unexpected.count();
        } else if (kind == FrameKind.UA && frame.pollFinal()) {
            plain.tried(true);
            boolean surelyLast = plainCalls == 1 && !doubtsAnswer && plain.mayHaveArrived(lastCall);
            open(plain, extended ? LinkParameters.EXTENDED : LinkParameters.BASIC, surelyLast);
        } else if (extended && (kind == FrameKind.FRMR || (kind == FrameKind.DM && frame.pollFinal()))) {
            // A station that knows only 2.0 answers SABME in either way.
            extended = false;
            callPlain();
        } else if (kind == FrameKind.DM && frame.pollFinal()) {
            fail(Reason.REFUSED, "refused the connection");
        } else if (kind.isCall()) {
            crossed(frame);
        } else {
            settings.unexpected.count();
        }
    }

    /** Takes a frame of this link from across the mesh. Returns the link if the frame shows that it is open. */
    @Nullable
    DataLink receive(MeshPath path, Callsign station, MeshHeader header, LinkFrame frame) {
        if (frame.kind() != FrameKind.DM) {
            path.setHost(station);
            path.setAnswer(header.answer());
            return open(path, LinkParameters.acrossMesh(path.frameSize()), true);
        }
        if (!header.has(MeshHeader.NOT_HERE)) {
            fail(Reason.REFUSED, "refused the connection");
        } else if (search != null) {
            search.notAt(station);
        }
        return null;
    }

    /** Stops calling, and leaves the stream to a link. */
    void end() {
        ended = true;
        t1.close();
        plain.release();
        if (search != null) {
            search.stop();
        }
    }

    @Override
    public LinkPath path() {
        return search != null && !search.wantsPlainCall() ? search.path : plain;
    }

    @Override
    public void abort() {
        if (!ended) {
            plain.abandon();
            end();
            stream.detach(this);
            // The peer may have accepted already. Across a mesh, its UA will draw the DM.
            if (plainCalls > 0 && !plainGivenUp) {
                plain.send(LinkFrame.response(FrameKind.DM, false), LinkFrame.BASIC);
            }
        }
    }

    @Override
    public int outstandingFrames() {
        return stream.outgoing.frames(LinkParameters.USUAL_FRAME);
    }

    @Override
    public Status status() {
        return new Status("calling", extended ? LinkFrame.EXTENDED : LinkFrame.BASIC, t1.usual());
    }

    private void searchMoved() {
        sendIfDue();
        giveUpIfDone();
    }

    private void callPlain() {
        plainDue = true;
        sendIfDue();
    }

    private void sendIfDue() {
        if (ended || !plainDue) {
            return;
        }
        if (search != null && !search.wantsPlainCall()) {
            plain.release();
        } else if (plain.claim(0, this::sendIfDue) > 0) {
            plainDue = false;
            plainCalls++;
            if (search != null) {
                search.precedePlainCall(t1.tries());
            }
            lastCall = t1.send(LinkFrame.command(extended ? FrameKind.SABME : FrameKind.SABM), LinkFrame.BASIC)
                    .stamp();
        }
    }

    private void timedOut() {
        settings.timeouts.increment();
        plain.tried(false);
        plain.release();
        if (extended && !heardPeer && t1.tries() >= EXTENDED_TRIES) {
            // If only the UAs were lost, Dire Wolf would answer the SABM and still keep modulo 128.
            // The DM ends that link.
            extended = false;
            plain.send(LinkFrame.response(FrameKind.DM, false), LinkFrame.BASIC);
        }
        plainGivenUp = t1.isExhausted(settings.retries);
        if (plainGivenUp) {
            giveUpIfDone();
        } else {
            callPlain();
        }
    }

    private void giveUpIfDone() {
        if (plainGivenUp && (search == null || search.isExhausted())) {
            boolean hasCarrier =
                    settings.station.below().xControl(Controls.CARRIER).orElse(true);
            fail(
                    Reason.TIMED_OUT,
                    hasCarrier ? "does not answer" : "cannot be called, because the TNC is not connected");
        }
    }

    /** Both stations call at once (section 6.3.6.2). If their versions differ, they meet at 2.0. */
    private void crossed(LinkFrame call) {
        if (call.kind() == FrameKind.SABME && !extended) {
            respond(FrameKind.DM, call);
        } else {
            extended &= call.kind() == FrameKind.SABME;
            hasCrossed = true;
            respond(FrameKind.UA, call);
        }
    }

    private void respond(FrameKind kind, LinkFrame command) {
        plain.send(LinkFrame.response(kind, command.pollFinal()), LinkFrame.BASIC);
    }

    private DataLink open(LinkPath path, LinkParameters parameters, boolean surelyLast) {
        end();
        DataLink link = new DataLink(settings, path, parameters, stream);
        link.called(surelyLast, hasCrossed);
        return link;
    }

    private void fail(Reason reason, String what) {
        end();
        stream.detach(this);
        stream.failed(reason, what);
    }
}
