package io.pixstack.rip;

import io.pixstack.api.StackInterface;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.rip.internal.RIPEntry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What is known of one prefix: whether it is ours, the neighbours' offers, and the one in use. */
final class RouteEntry {
    private static final int MAX_OFFERS = 4;

    /**
     * What the neighbours are told of the prefix.
     *
     * @param learned the offer in use, or null if the prefix is ours or unreachable
     * @param gateway the router through which a prefix of ours is reached, if any
     */
    record Advert(
            int metric,
            int tag,
            @Nullable Offer learned,
            @Nullable IPv4Address gateway) {
        static final Advert UNREACHABLE = new Advert(RIPEntry.INFINITY, 0, null, null);

        /** Returns the same route as unreachable. It keeps its tag, by which neighbours may filter (section 4.2). */
        Advert withdrawn() {
            return new Advert(RIPEntry.INFINITY, tag, null, null);
        }

        boolean isReachable() {
            return metric < RIPEntry.INFINITY;
        }

        /** Returns whether the two differ in nothing but an offer's time of expiry. */
        boolean saysTheSameAs(Advert other) {
            return metric == other.metric
                    && tag == other.tag
                    && Objects.equals(gateway, other.gateway)
                    && (learned == null
                            ? other.learned == null
                            : other.learned != null && learned.isFromSameRouter(other.learned));
        }
    }

    final List<Offer> offers = new ArrayList<>(1);

    @Nullable
    Advert own;

    /** Whether the prefix has ever been ours, so that its loss is announced even if learned routes are not. */
    boolean wasOwn;

    /** The radio interface, if the prefix was learned as a host route to a station on that channel. */
    @Nullable
    StackInterface channel;

    Advert advert = Advert.UNREACHABLE;
    /** When the entry is garbage-collected, if it is still unreachable then. */
    long collectAt;

    /** Records what a neighbour now says. An unreachable offer removes that neighbour's earlier one. */
    void hear(Offer offer, long hysteresis) {
        offers.removeIf(offer::isFromSameRouter);
        if (offer.metric() < RIPEntry.INFINITY) {
            offers.add(offer);
        }
        if (offers.size() > MAX_OFFERS) {
            offers.remove(Collections.max(offers, preference(hysteresis)));
        }
    }

    /**
     * Chooses the best offer again, and returns whether the route got worse.
     *
     * @param hysteresis by how many nanoseconds an equal offer must be fresher to replace the one in use
     */
    boolean choose(long hysteresis) {
        Advert before = advert;
        Offer inUse = before.learned();
        int stillOffered = offers.stream()
                .filter(offer -> inUse != null && offer.isFromSameRouter(inUse))
                .mapToInt(Offer::metric)
                .findFirst()
                .orElse(RIPEntry.INFINITY);
        if (own == null && stillOffered > before.metric()) {
            // A neighbour that was no nearer than we were may be routing through us. Drop its offer until it sends it
            // again.
            offers.removeIf(
                    offer -> offer.metric() > before.metric() && (inUse == null || !offer.isFromSameRouter(inUse)));
        }
        advert = own != null
                ? own
                : offers.stream()
                        .min(preference(hysteresis))
                        .map(best -> new Advert(best.metric(), best.tag(), best, best.gateway()))
                        .orElseGet(before::withdrawn);
        return advert.metric() > before.metric();
    }

    /** Of equal offers the freshest comes first. The one in use has a head start, so that routes do not flap. */
    private Comparator<Offer> preference(long hysteresis) {
        Offer inUse = advert.learned();
        return Comparator.comparingInt(Offer::metric)
                .thenComparingLong(offer ->
                        -offer.expiresAt() - (inUse != null && offer.isFromSameRouter(inUse) ? hysteresis : 0));
    }
}
