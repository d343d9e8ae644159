package io.pixstack.arp;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.Timer;
import io.pixstack.api.util.RateLimit;
import java.time.Duration;

/**
 * Gratuitous ARP: asks for the node's own address when the interface comes up. Neighbours correct their mappings, and a
 * station that has the same address answers, which reveals the conflict.
 */
final class GratuitousARP {
    /** ANNOUNCE_NUM, ANNOUNCE_INTERVAL and DEFEND_INTERVAL of RFC 5227. */
    private static final int ANNOUNCEMENTS = 2;

    private static final Duration INTERVAL = Duration.ofSeconds(2);
    private static final Duration DEFEND_INTERVAL = Duration.ofSeconds(10);

    private final ARPLink<?, ?> link;
    private final Timer timer;
    private final RateLimit defences;
    private final Counter sent;
    private boolean enabled;
    private int left;

    GratuitousARP(Context context, ARPLink<?, ?> link) {
        this.link = link;
        timer = context.timer(this::announce);
        defences = new RateLimit(context, DEFEND_INTERVAL, 1);
        sent = context.counter("announcements-sent");
    }

    void setEnabled(boolean wanted) {
        if (!wanted) {
            timer.cancel();
        } else if (!enabled) {
            left = ANNOUNCEMENTS;
            timer.start(Duration.ZERO);
        }
        enabled = wanted;
    }

    /**
     * Announces the address again after another station has claimed it (RFC 5227, 2.4 c). That corrects the neighbours,
     * and shows the other station the conflict.
     */
    void defend() {
        if (defences.tryAcquire()) {
            sent.increment();
            link.sendAnnouncement();
        }
    }

    private void announce() {
        sent.increment();
        link.sendAnnouncement();
        if (--left > 0) {
            timer.start(INTERVAL);
        }
    }
}
