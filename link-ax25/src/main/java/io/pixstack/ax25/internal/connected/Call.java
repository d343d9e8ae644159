package io.pixstack.ax25.internal.connected;

import io.pixstack.api.Controls;
import io.pixstack.api.Timer;
import io.pixstack.api.stream.StreamException.Reason;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.FrameKind;
import io.pixstack.ax25.internal.LinkFrame;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A link that this station is trying to open (section 6.3.1). On a mesh it calls both in plain AX.25 and across the mesh,
 * and takes the way that answers first.
 *
 * <p>A callsign whose station is known is called there. Any other is first put to the neighbours, in the same key-up as a
 * plain call, so that a plain station loses no time. The mesh is flooded only if neither is answered.
 */
final class Call implements Connection {
    /** Some stations ignore SABME. */
    private static final int EXTENDED_TRIES = 3;

    private static final int MESH_TRIES = 5;

    /** A call gives up sooner than an open link does. */
    private static final int WIDEST_SPREAD = 3;

    private final LinkSettings settings;
    private final LinkStream stream;
    private final LinkPath plain;
    private final AckTimer t1;
    private final Timer meshTimer;
    private @Nullable Mesh mesh;
    private @Nullable MeshPath meshPath;
    private boolean extended;
    private boolean plainStarted;
    private boolean plainGivenUp;
    private int plainTriesBeforeFlood = 1;
    private int meshTries;
    private boolean ended;

    Call(LinkSettings settings, LinkStream stream, LinkPath plain) {
        this.settings = settings;
        this.stream = stream;
        this.plain = plain;
        extended = settings.callsExtended;
        t1 = new AckTimer(settings.context, plain, WIDEST_SPREAD, this::plainTimedOut, () -> {});
        meshTimer = settings.context.timer(this::meshTimedOut);
    }

    /** Calls in plain AX.25 alone. */
    void start() {
        stream.attach(this);
        callPlain();
    }

    /**
     * Calls both ways.
     *
     * @param probablyPlain whether the callsign has been heard on the air outside the mesh
     */
    void start(Mesh across, MeshPath path, boolean probablyPlain) {
        mesh = across;
        meshPath = path;
        plainTriesBeforeFlood = probablyPlain ? 3 : 1;
        stream.attach(this);
        if (path.host() == null) {
            askNeighbors(path);
        } else {
            callAcross(across, path);
        }
    }

    @Nullable
    MeshPath meshPath() {
        return meshPath;
    }

    /** Takes a frame in plain AX.25. */
    void receive(LinkFrame frame) {
        switch (frame.kind()) {
            case UA -> {
                if (frame.pollFinal() && plainStarted) {
                    open(plain, extended ? LinkParameters.EXTENDED : LinkParameters.BASIC);
                } else {
                    settings.unexpected.count();
                }
            }
            case DM, FRMR -> refusedPlain(frame);
            case SABM, SABME -> crossed(frame);
            case DISC -> plain.send(LinkFrame.response(FrameKind.DM, frame.pollFinal()), LinkFrame.BASIC);
            default -> settings.unexpected.count();
        }
    }

    /** Takes a frame of this link from across the mesh. Returns the link if the frame shows that it is open. */
    @Nullable
    DataLink receive(MeshPath path, Callsign station, MeshHeader header, LinkFrame frame) {
        if (frame.kind() != FrameKind.DM) {
            path.setHost(station);
            return open(path, LinkParameters.acrossMesh(path.frameSize()));
        }
        if (!header.has(MeshHeader.NOT_HERE)) {
            fail(Reason.REFUSED, "refused the connection");
        } else if (station.equals(path.host())) {
            path.setHost(null);
            meshTimer.cancel();
            meshTries = 0;
            askNeighbors(path);
        }
        return null;
    }

    /** Stops calling, because the peer's own call across the mesh has been accepted in its place. */
    void giveWay() {
        end();
    }

    @Override
    public LinkPath path() {
        return meshPath != null && meshPath.host() != null ? meshPath : plain;
    }

    @Override
    public void abort() {
        if (!ended) {
            end();
            stream.detach(this);
            // The peer may have accepted already. Across a mesh, its UA will draw the DM.
            if (plainStarted && !plainGivenUp) {
                plain.send(LinkFrame.response(FrameKind.DM, false), LinkFrame.BASIC);
            }
        }
    }

    @Override
    public int outstandingFrames() {
        return stream.outgoing.frames(LinkStream.USUAL_FRAME);
    }

    @Override
    public Status status() {
        return new Status(
                meshTries > 0 ? "searching" : "calling", extended ? LinkFrame.EXTENDED : LinkFrame.BASIC, t1.usual());
    }

    private void askNeighbors(MeshPath path) {
        path.broadcast(LinkFrame.command(FrameKind.SABME), false);
        callPlain();
    }

    private void callPlain() {
        plainStarted = true;
        plainGivenUp = false;
        t1.send(LinkFrame.command(extended ? FrameKind.SABME : FrameKind.SABM), LinkFrame.BASIC);
    }

    private void callAcross(Mesh across, MeshPath path) {
        Duration wait = across.floodPeriod(meshTries++);
        if (path.host() == null) {
            path.broadcast(LinkFrame.command(FrameKind.SABME), true);
            meshTimer.start(wait);
        } else {
            path.send(LinkFrame.command(FrameKind.SABME), LinkFrame.EXTENDED);
            meshTimer.start(wait.plus(path.answerTime(0)));
        }
    }

    private void plainTimedOut() {
        settings.timeouts.increment();
        extended &= t1.tries() < EXTENDED_TRIES;
        MeshPath path = meshPath;
        boolean goesOn = t1.tries() <= settings.retries;
        if (mesh != null && path != null && meshTries == 0 && (t1.tries() >= plainTriesBeforeFlood || !goesOn)) {
            callAcross(mesh, path);
        } else if (path != null && goesOn) {
            path.broadcast(LinkFrame.command(FrameKind.SABME), false);
        }
        if (goesOn) {
            callPlain();
        } else {
            plainGivenUp = true;
            giveUpIfDone();
        }
    }

    private void meshTimedOut() {
        if (mesh == null || meshPath == null || meshTries >= MESH_TRIES) {
            giveUpIfDone();
            return;
        }
        // The callsign may have moved to another station, or have left the mesh.
        meshPath.setHost(null);
        callAcross(mesh, meshPath);
        if (!plainStarted) {
            callPlain();
        }
    }

    private void giveUpIfDone() {
        if (plainGivenUp && !meshTimer.isRunning()) {
            boolean reachesTNC =
                    settings.station.below().xControl(Controls.CARRIER).orElse(true);
            fail(Reason.TIMED_OUT, reachesTNC ? "does not answer" : "cannot be called, because the interface is down");
        }
    }

    /** A station that knows only 2.0 answers SABME with DM or with FRMR. */
    private void refusedPlain(LinkFrame frame) {
        boolean isDM = frame.kind() == FrameKind.DM;
        if (!plainStarted || (isDM ? !frame.pollFinal() : !extended)) {
            settings.unexpected.count();
        } else if (extended) {
            extended = false;
            callPlain();
        } else {
            fail(Reason.REFUSED, "refused the connection");
        }
    }

    /** Both stations call at once (section 6.3.6.2). If their versions differ, they meet at 2.0. */
    private void crossed(LinkFrame call) {
        boolean asksExtended = call.kind() == FrameKind.SABME;
        if (!plainStarted) {
            settings.unexpected.count();
        } else if (asksExtended && !extended) {
            plain.send(LinkFrame.response(FrameKind.DM, call.pollFinal()), LinkFrame.BASIC);
        } else {
            plain.send(LinkFrame.response(FrameKind.UA, call.pollFinal()), LinkFrame.BASIC);
        }
    }

    private DataLink open(LinkPath path, LinkParameters parameters) {
        end();
        DataLink link = new DataLink(settings, path, parameters, stream);
        link.called();
        return link;
    }

    private void fail(Reason reason, String what) {
        end();
        stream.detach(this);
        stream.failed(reason, what);
    }

    private void end() {
        ended = true;
        t1.close();
        meshTimer.cancel();
    }
}
