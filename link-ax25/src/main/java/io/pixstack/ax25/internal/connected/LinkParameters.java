package io.pixstack.ax25.internal.connected;

import io.pixstack.ax25.FrameKind;
import io.pixstack.ax25.internal.LinkFrame;

/**
 * What the two ends of a link have agreed, or assume (section 6.3.2).
 *
 * @param frameSize N1: the most bytes that the peer takes in a frame
 * @param window k: the most unacknowledged frames that the peer takes
 */
record LinkParameters(int modulus, Reject reject, int frameSize, int window) {
    /** How a receiver asks for what it has missed, from the least to the most able. */
    enum Reject {
        IMPLICIT,
        SELECTIVE,
        /** One SREJ lists several frames. */
        MULTIPLE
    }

    /** The default N1, which is also what most stations send. */
    static final int USUAL_FRAME = 256;

    static final LinkParameters BASIC = new LinkParameters(LinkFrame.BASIC, Reject.IMPLICIT, USUAL_FRAME, 7);

    /** Some stations that accept SABME know no SREJ, so that waits for their XID. */
    static final LinkParameters EXTENDED = new LinkParameters(LinkFrame.EXTENDED, Reject.IMPLICIT, USUAL_FRAME, 32);

    /** With SREJ, a window over half the modulus would let an old frame pass for a new one. */
    static final int LARGEST_WINDOW = 63;

    private static final int SMALLEST_FRAME = 8;

    static LinkParameters askedBy(LinkFrame call) {
        return call.kind() == FrameKind.SABME ? EXTENDED : BASIC;
    }

    static LinkParameters acrossMesh(int frameSize) {
        return new LinkParameters(LinkFrame.EXTENDED, Reject.MULTIPLE, frameSize, EXTENDED.window());
    }

    boolean isExtended() {
        return modulus == LinkFrame.EXTENDED;
    }

    /** Returns these with what a peer's XID says. The modulus stays, since frames may be on their way. */
    LinkParameters with(Xid peer) {
        return new LinkParameters(
                modulus,
                isExtended() ? peer.reject().orElse(Reject.SELECTIVE) : Reject.IMPLICIT,
                Math.max(SMALLEST_FRAME, peer.frameSize().orElse(frameSize)),
                Math.max(1, Math.min(peer.window().orElse(window), isExtended() ? LARGEST_WINDOW : BASIC.window())));
    }
}
