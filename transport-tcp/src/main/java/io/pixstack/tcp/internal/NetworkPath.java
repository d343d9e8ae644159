package io.pixstack.tcp.internal;

import io.pixstack.api.Session;
import io.pixstack.ip.IPProtocol;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The way to a connection's peer: the link that it starts on, which may change, and its MTU (RFC 1191). */
final class NetworkPath {
    private static final long LINK_LIFETIME = Duration.ofSeconds(1).toNanos();
    /** Section 6.3. */
    private static final long ESTIMATE_LIFETIME = Duration.ofMinutes(10).toNanos();

    private static final int HEADERS = 40;
    /** A router that asks for smaller packets than this is left to fragment them, since the request may be forged. */
    private static final int LEAST_MTU = 128;

    final Session session;
    private final TCPNode node;
    private LinkProfile link;
    private long linkReadAt;
    private int estimatedMSS = Integer.MAX_VALUE;
    private @Nullable Long estimatedAt;

    NetworkPath(TCPNode node, Endpoints endpoints) {
        this.node = node;
        session = node.open(endpoints.local().host(), endpoints.remote().host());
        session.xControl(IPProtocol.SET_DONT_FRAGMENT.with(true));
        link = LinkProfile.of(session, node.options);
        linkReadAt = node.context.nanoTime();
    }

    LinkProfile link() {
        return link;
    }

    /** Returns the most data that crosses the path whole, in a segment with no options. */
    int mss() {
        return Math.min(link.mss(), estimatedMSS);
    }

    /** Follows a change of route, and forgets an old estimate. */
    void review() {
        long now = node.context.nanoTime();
        if (now - linkReadAt >= LINK_LIFETIME) {
            linkReadAt = now;
            link = LinkProfile.of(session, node.options);
            if (estimatedAt != null && now - estimatedAt >= ESTIMATE_LIFETIME) {
                estimatedAt = null;
                estimatedMSS = Integer.MAX_VALUE;
                session.xControl(IPProtocol.SET_DONT_FRAGMENT.with(true));
            }
        }
    }

    /** Takes a router's report, whose MTU is 0 if the router is too old to give one. Returns whether it was news. */
    boolean lower(int nextHopMTU, int segmentSize) {
        int mtu = nextHopMTU == 0 ? (segmentSize + HEADERS) / 2 : nextHopMTU;
        // A report with no MTU that follows another closely is about the same flight of segments.
        boolean echo = nextHopMTU == 0 && estimatedAt != null && node.context.nanoTime() - estimatedAt < link.minRTO();
        if (echo || mtu - HEADERS >= mss()) {
            return false;
        }
        boolean news = mss() > LEAST_MTU - HEADERS;
        estimatedAt = node.context.nanoTime();
        estimatedMSS = Math.max(mtu, LEAST_MTU) - HEADERS;
        if (mtu < LEAST_MTU) {
            allowFragments();
        }
        return news;
    }

    /** Gets past a router that drops long packets and reports nothing (RFC 2923, 2.1). */
    void allowFragments() {
        estimatedAt = node.context.nanoTime();
        session.xControl(IPProtocol.SET_DONT_FRAGMENT.with(false));
    }
}
