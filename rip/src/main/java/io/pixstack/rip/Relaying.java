package io.pixstack.rip;

import io.pixstack.api.Context;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.util.RecentMap;
import io.pixstack.rip.internal.RIPEntry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Passes routes on across a radio channel on which not all routers hear each other.
 *
 * <p>Each router that is heard becomes a host route. A route that was learned on the channel is advertised on it again,
 * with the router that it came from as its next hop (RFC 2453, section 4.4). Routers that hear that next hop ignore the
 * entry, which does the work of split horizon. The others route through the entry's sender, and name the sender in
 * their own updates, which asks it to keep sending the entry. Entries that nobody asks for go only when they change,
 * and a few at a time in turn, so that updates stay short where all routers hear each other.
 *
 * <p>Other software would trust a next hop that it cannot hear. So a router shows that it relays by naming itself as
 * the next hop to the channel's own network, and it stops relaying while it hears a router that does not.
 */
final class Relaying {
    /** Every route is offered within this many updates, or four times as many on a jammed channel. */
    private static final int UPDATES_IN_A_CYCLE = 16;

    private static final int MAX_ROUTERS = 256;

    /** When a router was first heard, and whether it relays, if it has shown that yet. */
    private static final class Router {
        final long firstHeardAt;

        @Nullable
        Boolean relays;

        Router(long now) {
            firstHeardAt = now;
        }
    }

    private final Context context;
    private final StackInterface via;
    private final RIPChannel channel;
    private final RIPTable destinations;
    private final BooleanSupplier forwards;
    private final IPv4Address own;
    private final IPv4Prefix network;
    private final Map<IPv4Address, Router> routers = new RecentMap<>(() -> MAX_ROUTERS);

    /** When a neighbour last named this router as its next hop for each prefix. Only prefixes in the table are kept. */
    private final Map<IPv4Prefix, Long> wantedAt = new HashMap<>();

    /** How many unrequested routes are due in this update, including the fraction that earlier updates left over. */
    private double unrequestedDue;

    private int nextInTurn;

    Relaying(Context context, StackInterface via, RIPChannel channel, RIPTable destinations, BooleanSupplier forwards) {
        this.forwards = forwards;
        this.context = context;
        this.via = via;
        this.channel = channel;
        this.destinations = destinations;
        own = via.address().orElseThrow().address();
        network = via.address().orElseThrow().prefix();
    }

    boolean isOn() {
        // A router that has not yet advertised the network is taken to relay, for one timeout.
        return destinations.advert(network).isReachable()
                && routers.entrySet().stream().allMatch(each -> {
                    Router router = each.getValue();
                    return !channel.hears(each.getKey())
                            || (router.relays == null ? channel.isRecent(router.firstHeardAt) : router.relays);
                });
    }

    /** Reads a response before its entries go to the table, and returns whether its sender is known to relay. */
    boolean heard(IPv4Address from, List<RIPEntry> entries) {
        Router router = routers.computeIfAbsent(from, unused -> new Router(context.nanoTime()));
        for (RIPEntry entry : entries) {
            if (entry.prefix().equals(network) && entry.metric() < RIPEntry.INFINITY) {
                router.relays = entry.nextHop().equals(from);
            } else if (entry.nextHop().equals(own)
                    && destinations.advert(entry.prefix()).isReachable()) {
                wantedAt.put(entry.prefix(), context.nanoTime());
            }
        }
        return Boolean.TRUE.equals(router.relays);
    }

    /** Returns whether an entry is a relayed route, and not the relay's own static route that names a gateway. */
    static boolean isRelayed(IPv4Address from, RIPEntry entry) {
        IPv4Address named = entry.nextHop();
        return named.isUnicast()
                && !named.equals(from)
                && (entry.metric() > 1 || entry.prefix().equals(host(named)));
    }

    static IPv4Prefix host(IPv4Address router) {
        return new IPv4Prefix(router, 32);
    }

    /** Returns the entry for a prefix, if relaying changes it. */
    @Nullable
    RIPEntry entry(IPv4Prefix prefix, RouteEntry.Advert advert) {
        Offer learned = advert.learned();
        if (prefix.equals(network) && advert.isReachable()) {
            return new RIPEntry(prefix, advert.metric(), own, advert.tag());
        }
        // A node that does not forward advertises the route as unreachable, but still names the relay that it needs.
        int metric = forwards.getAsBoolean() ? advert.metric() : RIPEntry.INFINITY;
        return learned != null && learned.via().equals(via) && isOn()
                ? new RIPEntry(prefix, metric, learned.from(), advert.tag())
                : null;
    }

    /** Returns those of the table's prefixes that go in the next periodic update. */
    List<IPv4Prefix> forUpdate(List<IPv4Prefix> all) {
        wantedAt.values().removeIf(time -> !channel.isRecent(time));
        if (!isOn()) {
            return all;
        }
        Set<IPv4Prefix> chosen = new LinkedHashSet<>();
        List<IPv4Prefix> spare = new ArrayList<>();
        for (IPv4Prefix prefix : all) {
            Offer learned = destinations.advert(prefix).learned();
            boolean needed =
                    learned == null || !learned.via().equals(via) || learned.relayed() || wantedAt.containsKey(prefix);
            (needed ? chosen : spare).add(prefix);
        }
        int cycle = RIPChannel.isJammed(via) ? 4 * UPDATES_IN_A_CYCLE : UPDATES_IN_A_CYCLE;
        for (unrequestedDue += (double) spare.size() / cycle;
                unrequestedDue >= 1 && !spare.isEmpty();
                unrequestedDue--) {
            nextInTurn = (nextInTurn + 1) % spare.size();
            chosen.add(spare.get(nextInTurn));
        }
        return List.copyOf(chosen);
    }
}
