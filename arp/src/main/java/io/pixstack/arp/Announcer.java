package io.pixstack.arp;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.Timer;
import java.time.Duration;

/**
 * Gratuitous ARP: asks for the node's own address when the interface comes up. Neighbours correct their mappings, and a
 * station that has the same address answers, which reveals the conflict.
 */
final class Announcer {
    /** ANNOUNCE_NUM and ANNOUNCE_INTERVAL of RFC 5227. */
    private static final int ANNOUNCEMENTS = 2;

    private static final Duration INTERVAL = Duration.ofSeconds(2);

    private final ARPLink<?, ?> link;
    private final Timer timer;
    private final Counter sent;
    private boolean enabled;
    private int left;

    Announcer(Context context, ARPLink<?, ?> link) {
        this.link = link;
        timer = context.timer(this::announce);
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

    private void announce() {
        sent.increment();
        link.sendAnnouncement();
        if (--left > 0) {
            timer.start(INTERVAL);
        }
    }
}
