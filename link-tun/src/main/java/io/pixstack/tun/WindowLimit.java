package io.pixstack.tun;

import io.pixstack.api.Message;
import org.jspecify.annotations.Nullable;

/**
 * Bounds what one connection has queued in the network, by lowering the window that its peer offers.
 *
 * <p>A route's locked {@code cwnd} would not do: recent kernels apply it only from the second connection to a peer, and
 * then remember it for an hour, whatever becomes of the route.
 */
final class WindowLimit {
    /** Room past the first window, so that a tail-loss probe is new data and not a repeat (RFC 8985, 7.3). */
    private static final int SPARE_SEGMENTS = 2;

    /** RFC 9293, 3.7.1. */
    private static final int DEFAULT_MSS = 536;

    /** Linux sends segments of this size to a peer that asks for less. */
    private static final int LEAST_MSS = 48;

    private final int segments;
    private final int linkMSS;
    private @Nullable TCPOptions hostsOffer;
    private @Nullable TCPOptions peersOffer;

    WindowLimit(int firstWindow, int mtu) {
        segments = firstWindow + SPARE_SEGMENTS;
        linkMSS = mtu - TCPSegment.LEAST_HEADERS;
    }

    void hostOpens(TCPSegment syn) {
        hostsOffer = syn.options();
    }

    /** Returns whether it changed the packet. It cannot unless it saw both SYNs, which settle the window's scale. */
    boolean apply(TCPSegment segment, Message packet) {
        if (segment.has(TCPSegment.SYN)) {
            peersOffer = segment.options();
        }
        if (hostsOffer == null || peersOffer == null || segment.options().signed()) {
            return false;
        }
        boolean scaled = !segment.has(TCPSegment.SYN)
                && hostsOffer.windowScale() != TCPOptions.ABSENT
                && peersOffer.windowScale() != TCPOptions.ABSENT;
        int mss = peersOffer.mss() > 0 ? peersOffer.mss() : DEFAULT_MSS;
        int bytes = segments * Math.max(LEAST_MSS, Math.min(mss, linkMSS));
        int most = -Math.floorDiv(-bytes, scaled ? 1 << peersOffer.windowScale() : 1);
        if (segment.window() <= most) {
            return false;
        }
        TCPSegment.setWindow(packet, most);
        return true;
    }
}
