package io.pixstack.arp;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import org.jspecify.annotations.Nullable;

/** Sends one resolver's requests, and holds the limits that all its queries share. */
final class Requester<P extends Address, L extends Address> {
    final Context context;
    final ARPLink<P, L> link;
    final RequestHistory<P> history;

    /** Searches have their own limit, so that traffic to absent addresses cannot delay checks of neighbours in use. */
    final PacedQueue<AddressQuery<P, L>> searches;

    final PacedQueue<AddressQuery<P, L>> checks;

    private final Counter sent;
    private boolean enabled = true;

    Requester(Context context, ARPLink<P, L> link) {
        this.context = context;
        this.link = link;
        history = new RequestHistory<>(context, link::times);
        searches = new PacedQueue<>(context, link::times, AddressQuery::sendRequest);
        checks = new PacedQueue<>(context, link::times, AddressQuery::sendRequest);
        sent = context.counter("requests-sent");
    }

    boolean isEnabled() {
        return enabled;
    }

    void setEnabled(boolean enabled) {
        this.enabled = enabled;
    }

    /** Sends a request to a station, or by broadcast if {@code to} is null. */
    void send(P target, @Nullable L to, TransmitFeedback feedback) {
        if (!enabled) {
            return;
        }
        sent.increment();
        boolean forAll = to == null && history.isWantedByOthers(target);
        history.sent(target, forAll);
        if (forAll) {
            link.sendRequestForAll(target, feedback);
        } else {
            link.sendRequest(
                    target, to == null ? link.broadcast() : to, link.times().isSlow() ? feedback : null);
        }
    }
}
