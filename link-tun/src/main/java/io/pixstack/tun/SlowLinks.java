package io.pixstack.tun;

import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Protocol;
import io.pixstack.api.Route;
import java.time.Duration;
import java.util.Collections;
import java.util.List;

/** What TCP must be told of a link that is slower than it assumes. */
final class SlowLinks {
    /** Linux's own least retransmission timeout. */
    private static final Duration USUAL_PATIENCE = Duration.ofMillis(200);

    /** Linux gives up on a connection's opening after about two minutes; this leaves it several tries. */
    private static final Duration MOST_PATIENCE = Duration.ofSeconds(30);

    private SlowLinks() {}

    /** Returns how long an acknowledgement may take on a route without anything being lost, or zero on a fast link. */
    static Duration patience(Route route) {
        Protocol<?> link = route.via().link();
        Duration roundTrip = LinkTiming.of(link)
                .transit(link.xControl(Controls.MTU).orElse(1500))
                .multipliedBy(2);
        return roundTrip.compareTo(USUAL_PATIENCE) <= 0
                ? Duration.ZERO
                : Collections.min(List.of(roundTrip, MOST_PATIENCE));
    }
}
