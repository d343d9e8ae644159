package io.pixstack.ax25.internal.connected;

import io.pixstack.ax25.FrameKind;
import io.pixstack.ax25.internal.LinkFrame;
import io.pixstack.ax25.internal.connected.LinkParameters.Reject;

/** The XID frames that this station sends (section 6.3.2). */
final class Negotiation {
    private static final int USUAL_ACK_MILLIS = 3000;

    private Negotiation() {}

    static LinkFrame command(LinkSettings settings) {
        LinkParameters own = receivable(settings, LinkFrame.EXTENDED, Reject.MULTIPLE, settings.window);
        return LinkFrame.command(FrameKind.XID)
                .withInfo(Xid.of(own, true, USUAL_ACK_MILLIS, settings.retries).write());
    }

    /** Dire Wolf sends with the sizes in an answer, whatever it had offered, so they are never above the offer. */
    static LinkFrame response(LinkSettings settings, LinkParameters agreed, Xid offer, boolean isFinal) {
        LinkParameters most = receivable(settings, agreed.modulus(), agreed.reject(), agreed.window());
        LinkParameters own = new LinkParameters(
                most.modulus(), most.reject(), Math.min(most.frameSize(), agreed.frameSize()), most.window());
        Xid answer = Xid.of(
                own,
                false,
                Math.max(USUAL_ACK_MILLIS, offer.ackMillis().orElse(0)),
                Math.max(settings.retries, offer.retries().orElse(0)));
        return LinkFrame.response(FrameKind.XID, isFinal).withInfo(answer.write());
    }

    private static LinkParameters receivable(LinkSettings settings, int modulus, Reject reject, int window) {
        return new LinkParameters(modulus, reject, settings.station.mtu(), window);
    }
}
