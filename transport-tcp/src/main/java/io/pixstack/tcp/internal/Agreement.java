package io.pixstack.tcp.internal;

import io.pixstack.tcp.internal.wire.TCPOptions;
import java.util.List;

/** What the two SYNs have settled. This end offers everything, so the peer's SYN decides. */
record Agreement(int peersMSS, boolean scales, int peersScale, boolean sack, boolean timestamps) {
    /** Allows a window of a megabyte. */
    static final int OWN_SCALE = 4;

    /** RFC 9293, 3.7.1. */
    private static final int DEFAULT_MSS = 536;
    /** A peer that asks for less is only making work. */
    private static final int LEAST_MSS = 28;
    /** RFC 7323, 2.3. */
    private static final int LARGEST_SCALE = 14;

    /** What this end's own SYN assumes. */
    static final Agreement OFFER = new Agreement(DEFAULT_MSS, true, 0, true, true);

    static Agreement of(TCPOptions syn) {
        return new Agreement(
                syn.mss() == TCPOptions.ABSENT ? DEFAULT_MSS : Math.max(LEAST_MSS, syn.mss()),
                syn.windowScale() != TCPOptions.ABSENT,
                Math.max(0, Math.min(LARGEST_SCALE, syn.windowScale())),
                syn.sackPermitted(),
                syn.timestamp() != null);
    }

    int ownScale() {
        return scales ? OWN_SCALE : 0;
    }

    TCPOptions synOptions(int ownMSS, TCPOptions.Timestamp timestamp) {
        return new TCPOptions(
                ownMSS, scales ? OWN_SCALE : TCPOptions.ABSENT, sack, timestamps ? timestamp : null, List.of());
    }
}
