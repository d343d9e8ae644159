package io.pixstack.arp;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.Timer;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.RateLimit;
import org.jspecify.annotations.Nullable;

/** Tells stations of a clash that they may not have heard, so that one with an automatic address can move, and of this node's own moves. */
final class ClashReports<P extends Address, L extends Address> {
    private final Context context;
    private final ARPLink<P, L> link;

    /** One at a time, or two stations with fixed addresses would answer each other for ever. */
    private final RateLimit defences;

    private final RateLimit reports;
    private final Counter sent;
    private @Nullable Timer notice;

    ClashReports(Context context, ARPLink<P, L> link) {
        this.context = context;
        this.link = link;
        defences = new RateLimit(context, link.times().checkGap(), 1);
        reports = new RateLimit(context, link.times().checkGap(), 2);
        sent = context.counter("clash-reports-sent");
    }

    /** Shows a rival that this node has the address. */
    void defend(L rival) {
        if (link.hidesClashes() && defences.tryAcquire()) {
            sent.increment();
            link.sendClaim(link.own(), link.ownLink(), rival);
        }
    }

    /** Shows each of two neighbours the other's claim. */
    void introduce(P address, L one, L other) {
        if (link.hidesClashes() && reports.tryAcquire()) {
            sent.increment();
            link.sendClaim(address, one, other);
            link.sendClaim(address, other, one);
        }
    }

    /**
     * Asks everyone for the address that this node has left. They so learn the new one and forget the old, and a station
     * that keeps the old one answers them all. The wait lets the exchange that caused the move die down.
     */
    void left(P former) {
        cancel();
        double part = (1 + context.random().nextDouble()) / 4;
        notice = context.schedule(
                Durations.times(link.times().answerTime(), part), () -> link.sendRequestForAll(former, outcome -> {}));
    }

    void cancel() {
        if (notice != null) {
            notice.cancel();
        }
    }
}
