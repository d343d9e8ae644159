package io.pixstack.keynet;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.ReplayWindow;
import io.pixstack.keynet.internal.Advert;
import io.pixstack.keynet.internal.Claim;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What is known of one other node. It outlasts the route, so that a replayed advertisement is still recognised. */
final class Destination {
    /** The neighbour to send through, the advertisement behind its offer, and what we claim in turn. */
    record Route(KeyNeighbor gateway, Advert advert, Claim claim) {}

    private static final Duration LONGEST_ROUND_TRIP = Duration.ofMinutes(5);

    final KeyAddress address;

    /** The newest advertisement. Only a newer one restarts {@link #expiry}. */
    Advert newest;

    final Timer expiry;
    long expiresAt;

    @Nullable
    Route route;

    /** Whether a packet has been sent to the node. */
    boolean used;

    /** The best route that we have ever had. */
    @Nullable
    Claim best;

    /** The best claim that we have ever advertised: the feasibility distance of RFC 8966. */
    private @Nullable Claim feasibilityDistance;

    final Timer starvation;
    boolean seeksDetour;
    int requestsSent;
    int forwardedNumber;
    long forwardedAt;

    /** The replay window for the node's signed messages. */
    @Nullable
    ReplayWindow window;

    Destination(Advert first, Context context, Consumer<Destination> onExpiry, Consumer<Destination> onStarvation) {
        address = first.address();
        newest = first;
        forwardedNumber = first.number();
        expiry = context.timer(() -> onExpiry.accept(this));
        starvation = context.timer(() -> onStarvation.accept(this));
    }

    boolean isExpired() {
        return !expiry.isRunning();
    }

    /** An offer that is newer or nearer than all that we have claimed cannot depend on us (RFC 8966, section 3.5.1). */
    boolean isFeasible(Claim offer) {
        return (best == null || offer.number() - best.number() >= 0)
                && (feasibilityDistance == null || offer.isBetterThan(feasibilityDistance));
    }

    void told(Claim claim) {
        if (feasibilityDistance == null || claim.isBetterThan(feasibilityDistance)) {
            feasibilityDistance = claim;
        }
    }

    /** Returns a generous time for a packet to get there and an answer to come back. */
    Duration roundTrip() {
        int distance = route != null ? route.claim().distance() : best != null ? best.distance() : 1;
        return Durations.min(LONGEST_ROUND_TRIP, Link.DISTANCE_STEP.multipliedBy(4L * distance));
    }

    void close() {
        expiry.cancel();
        starvation.cancel();
    }
}
