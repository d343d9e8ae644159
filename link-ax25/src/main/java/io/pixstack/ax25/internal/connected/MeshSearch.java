package io.pixstack.ax25.internal.connected;

import io.pixstack.api.Timer;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.FrameKind;
import io.pixstack.ax25.internal.LinkFrame;
import java.time.Duration;

/**
 * The mesh's part of a {@link Call}. A callsign whose station is known is called there. Any other is first put to the
 * neighbours, in the same key-up as a plain call, so that a plain station loses no time. If neither is answered, the call
 * itself is flooded, and the answer comes back along the route that the flood took.
 */
final class MeshSearch {
    private static final int TRIES = 5;

    /** In a busy mesh silence proves little, so a try then counts for only a part. */
    private static final int TRIES_IF_BUSY = 20;

    /** A station that does not answer this many calls may be an old one, with another program on its TNC. */
    private static final int TRIES_AT_HOST = 2;

    /** A callsign that has been heard in plain AX.25 gets this many plain calls before the mesh is flooded for it. */
    private static final int TRIES_IF_HEARD_PLAIN = 3;

    final MeshPath path;
    private final LinkSettings settings;
    private final Mesh mesh;
    private final Callsign remote;
    private final boolean heardPlain;
    private final Timer timer;
    private Runnable moved = () -> {};
    private int tries;
    private int spent;
    private int unansweredAtHost;
    private boolean queued;
    private boolean notAtItsOwnStation;

    MeshSearch(LinkSettings settings, Mesh mesh, MeshPath path, Callsign remote, boolean heardPlain) {
        this.settings = settings;
        this.mesh = mesh;
        this.path = path;
        this.remote = remote;
        this.heardPlain = heardPlain;
        timer = settings.context.timer(this::timedOut);
    }

    /** Starts, and runs a task now and whenever its answers below may have changed. */
    void start(Runnable task) {
        moved = task;
        if (findHost()) {
            call();
        }
        moved.run();
    }

    /** Returns whether the callsign may be a plain station's. */
    boolean wantsPlainCall() {
        return unansweredAtHost >= TRIES_AT_HOST || path.host() == null;
    }

    boolean isExhausted() {
        return !timer.isRunning();
    }

    /** Sends what goes before a plain call, when some earlier ones have had no answer. */
    void precedePlainCall(int earlierCalls) {
        if (tries == 0 && earlierCalls >= Math.min(heardPlain ? TRIES_IF_HEARD_PLAIN : 1, settings.retries)) {
            call();
        } else {
            path.broadcast(LinkFrame.command(FrameKind.SABME), false);
        }
    }

    /** Learns that a station does not serve the callsign any more. */
    void notAt(Callsign station) {
        notAtItsOwnStation |= station.equals(remote);
        if (station.equals(path.host())) {
            path.setHost(null);
            unansweredAtHost = TRIES_AT_HOST;
            tries = 0;
            timer.cancel();
            moved.run();
        }
    }

    void stop() {
        timer.cancel();
    }

    private boolean findHost() {
        if (path.host() == null && !notAtItsOwnStation && mesh.hopsTo(remote).isPresent()) {
            path.setHost(remote);
        }
        return path.host() != null;
    }

    private void call() {
        Duration wait = mesh.floodPeriod(tries++);
        if (findHost()) {
            if (path.claim(0, () -> {}) > 0) {
                queued = true;
                LinkFrame call = LinkFrame.command(FrameKind.SABME);
                call.info().setFeedback(outcome -> queued = false);
                path.send(call, LinkFrame.EXTENDED);
            }
            wait = wait.plus(path.answerTime(0));
        } else {
            path.broadcast(LinkFrame.command(FrameKind.SABME), true);
        }
        timer.start(wait.plusNanos(settings.context.random().nextLong(1 + wait.toNanos() / 2)));
    }

    private void timedOut() {
        spent += path.isCrowded() || queued ? 1 : TRIES_IF_BUSY / TRIES;
        if (spent >= TRIES_IF_BUSY) {
            unansweredAtHost = TRIES_AT_HOST;
        } else if (queued) {
            // DSR is still trying to get the last call on its way.
            timer.start(mesh.floodPeriod(tries));
        } else {
            // The callsign may have moved to another station, or have left the mesh.
            if (path.host() != null && (++unansweredAtHost >= TRIES_AT_HOST || path.takeUnreachable())) {
                path.setHost(null);
            }
            call();
        }
        moved.run();
    }
}
