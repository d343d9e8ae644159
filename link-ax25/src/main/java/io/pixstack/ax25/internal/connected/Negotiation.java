package io.pixstack.ax25.internal.connected;

import io.pixstack.ax25.FrameKind;
import io.pixstack.ax25.internal.LinkFrame;
import io.pixstack.ax25.internal.connected.LinkParameters.Reject;

/** One link's exchange of XID frames (section 6.3.2). Data does not wait for it. */
final class Negotiation {
    private static final int USUAL_ACK_MILLIS = 3000;
    private static final int TRIES = 3;

    private final LinkSettings settings;
    private final LinkPath path;
    private int triesLeft;
    private boolean mayAsk;
    private boolean awaitsAnswer;

    Negotiation(LinkSettings settings, LinkPath path) {
        this.settings = settings;
        this.path = path;
    }

    void begin() {
        triesLeft = TRIES;
        mayAsk = true;
    }

    /** Returns whether an FRMR may be the answer to a command, in which case the defaults stay. */
    boolean takeAsRefusal() {
        boolean wasAsked = awaitsAnswer;
        awaitsAnswer = false;
        triesLeft = 0;
        return wasAsked;
    }

    /** Learns that the peer has answered a later frame, so that a command which it has not answered was lost. */
    void peerAnswered() {
        mayAsk = true;
    }

    void askIfDue() {
        if (triesLeft > 0 && mayAsk) {
            triesLeft--;
            mayAsk = false;
            awaitsAnswer = true;
            path.send(command(), LinkFrame.EXTENDED);
        }
    }

    /** Takes the peer's XID, answers it if it is a command, and returns the parameters now in force. */
    LinkParameters receive(LinkFrame frame, LinkParameters before) {
        Xid xid = Xid.read(frame.info()).orElse(null);
        if (xid == null) {
            settings.malformed.count();
            return before;
        }
        triesLeft = 0;
        awaitsAnswer = false;
        LinkParameters agreed = path.crossesMesh() ? before : before.with(xid);
        if (frame.command()) {
            path.send(response(settings, agreed, xid, frame.pollFinal()), agreed.modulus());
        }
        return agreed;
    }

    private LinkFrame command() {
        LinkParameters own =
                new LinkParameters(LinkFrame.EXTENDED, Reject.MULTIPLE, settings.station.mtu(), settings.window);
        return LinkFrame.command(FrameKind.XID)
                .withInfo(Xid.of(own, true, USUAL_ACK_MILLIS, settings.retries).write());
    }

    /** Dire Wolf sends with the sizes in an answer, whatever it had offered, so they are never above the offer. */
    static LinkFrame response(LinkSettings settings, LinkParameters agreed, Xid offer, boolean isFinal) {
        int frameSize = Math.min(settings.station.mtu(), agreed.frameSize());
        LinkParameters own = new LinkParameters(agreed.modulus(), agreed.reject(), frameSize, agreed.window());
        Xid answer = Xid.of(
                own,
                false,
                Math.max(USUAL_ACK_MILLIS, offer.ackMillis().orElse(0)),
                Math.max(settings.retries, offer.retries().orElse(0)));
        return LinkFrame.response(FrameKind.XID, isFinal).withInfo(answer.write());
    }
}
