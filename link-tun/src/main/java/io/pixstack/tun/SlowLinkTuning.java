package io.pixstack.tun;

import io.pixstack.api.Controllable;
import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.util.Durations;
import io.pixstack.tun.internal.TCPTuning;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What TCP must be told of a link that is slower than it assumes. */
final class SlowLinkTuning {
    /** Linux's own least retransmission timeout. */
    private static final Duration LINUX_MIN_RTO = Duration.ofMillis(200);

    /** Linux gives up on a connection's opening after about two minutes; this leaves it several tries. */
    private static final Duration HIGHEST_MIN_RTO = Duration.ofSeconds(30);

    /** Linux adds the measured round trip to this, and never waits more than two minutes. */
    private static final Duration HIGHEST_MIN_RTO_WITH_BURSTS = Duration.ofSeconds(90);

    /** The first window of RFC 3390 for small segments. Linux's ten would fill a slow channel for a long time. */
    private static final int SMALL_WINDOW = 4;

    /** Below this MTU a link sends packets as they come, even if its device could group them. */
    private static final int LEAST_MTU_FOR_BURSTS = 576;

    /** One burst is on its way while the next waits, and each holds about two and a half times its size in text. */
    private static final int BURSTS_IN_WINDOW = 5;

    private static final int LEAST_WINDOW_WITH_BURSTS = 6;
    private static final int BURSTS_BEFORE_TIMEOUT = 4;
    private static final int USUAL_MTU = 1500;

    private SlowLinkTuning() {}

    /** Returns the settings for routes over a link, or null if it is fast enough for TCP as it is. */
    static @Nullable TCPTuning tuning(Controllable link) {
        LinkTiming timing = LinkTiming.of(link);
        int mtu = link.xControl(Controls.MTU).orElse(USUAL_MTU);
        Duration roundTrip = timing.transit(mtu).multipliedBy(2);
        if (roundTrip.compareTo(LINUX_MIN_RTO) <= 0) {
            return null;
        }
        Duration synTimeout = Durations.min(
                timing.transit(Controls.frameMtu(link).orElse(mtu)).multipliedBy(2), HIGHEST_MIN_RTO);
        int burst = link.xControl(Controls.BURST_LIMIT).orElse(0);
        if (burst == 0 || mtu < LEAST_MTU_FOR_BURSTS) {
            return new TCPTuning(synTimeout, Durations.min(roundTrip, HIGHEST_MIN_RTO), SMALL_WINDOW, false);
        }
        LinkTiming hop = timing.withHops(1);
        Duration burstAndAnswer = hop.transit(Math.max(burst, mtu)).plus(hop.transit(0));
        Duration minRTO = Durations.max(synTimeout, burstAndAnswer.multipliedBy(BURSTS_BEFORE_TIMEOUT));
        int window = -Math.floorDiv(-BURSTS_IN_WINDOW * burst, mtu - TCPSegment.LEAST_HEADERS);
        return new TCPTuning(
                synTimeout,
                Durations.min(minRTO, HIGHEST_MIN_RTO_WITH_BURSTS),
                Math.max(LEAST_WINDOW_WITH_BURSTS, window),
                true);
    }
}
