package io.pixstack.rip;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.RouteOrigin;
import io.pixstack.api.RouteTable;
import io.pixstack.api.StackInterface;
import io.pixstack.api.Timer;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.util.Durations;
import io.pixstack.rip.RouteEntry.Advert;
import io.pixstack.rip.internal.RIPEntry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** RIP's table. It offers its choices to the stack's route table, and ages them (RFC 2453, section 3.8). */
final class RIPTable {
    /** Is told of the changes that the neighbours must hear of. */
    interface Listener {
        void changed(IPv4Prefix prefix);

        /** Called when a route got worse, and no loop-free alternative was known. */
        void worsened();
    }

    private final Context context;
    private final Settings settings;
    private final int capacity;

    /** A route that is halfway to its timeout, and has missed an update, yields to an equal one (section 3.9.2). */
    private final long hysteresis;

    private final RouteTable.Source routes;
    /** Indirect routes to a point-to-point peer. They outrank the connected route, whose link may be dead. */
    private final RouteTable.Source detours;

    private final Listener listener;
    private final Map<IPv4Prefix, RouteEntry> table = new LinkedHashMap<>();
    private final Set<IPv4Prefix> overridden = new HashSet<>();
    private final Timer sweep;
    private final DropReason tableFull;
    private long sweepAt;

    RIPTable(Context context, Settings settings, RouteTable routeTable, Listener listener) {
        this.context = context;
        this.settings = settings;
        this.capacity = settings.options().get(RIPProtocol.MAX_ROUTES);
        this.hysteresis = Durations.max(settings.timeout().dividedBy(2), settings.update())
                .toNanos();
        this.routes = routeTable.newSource(RouteOrigin.RIP);
        this.detours =
                routeTable.newSource(new RouteOrigin(RouteOrigin.RIP.name(), RouteOrigin.CONNECTED.preference() - 1));
        this.listener = listener;
        this.sweep = context.timer(this::expire);
        this.tableFull = context.dropReason("table-full");
    }

    /** Returns the prefixes that the neighbours are told of. */
    List<IPv4Prefix> prefixes() {
        return table.keySet().stream().filter(this::isAdvertised).toList();
    }

    Advert advert(IPv4Prefix prefix) {
        RouteEntry destination = table.get(prefix);
        if (destination == null || !isAdvertised(prefix)) {
            return Advert.UNREACHABLE;
        }
        boolean passedOn = settings.advertises(RouteOrigin.RIP) && !overridden.contains(prefix);
        return destination.own != null || passedOn ? destination.advert : destination.advert.withdrawn();
    }

    /** Returns the radio interface if a prefix is a host route to another station on that channel, or else null. */
    @Nullable
    StackInterface channelOf(IPv4Prefix prefix) {
        RouteEntry destination = table.get(prefix);
        return destination == null || destination.wasOwn ? null : destination.channel;
    }

    /** Returns whether a prefix is reached through one router, and another makes no offer for it. */
    boolean dependsOn(IPv4Prefix prefix, IPv4Address router, IPv4Address other) {
        RouteEntry destination = table.get(prefix);
        Offer inUse = destination == null ? null : destination.advert.learned();
        return destination != null
                && inUse != null
                && inUse.from().equals(router)
                && destination.offers.stream().noneMatch(offer -> offer.from().equals(other));
    }

    private boolean isAdvertised(IPv4Prefix prefix) {
        RouteEntry destination = table.get(prefix);
        return destination != null
                && settings.advertises(prefix)
                && (destination.wasOwn || settings.advertises(RouteOrigin.RIP));
    }

    /** Makes a prefix ours or, if {@code own} is null, no longer ours. */
    void originate(IPv4Prefix prefix, @Nullable Advert own) {
        RouteEntry destination =
                own == null ? table.get(prefix) : table.computeIfAbsent(prefix, unused -> new RouteEntry());
        if (destination != null && !Objects.equals(destination.own, own)) {
            destination.own = own;
            destination.wasOwn = true;
            choose(prefix, destination);
        }
    }

    /** Records whether another protocol's route to a prefix is in use. Advertising RIP's could then make a loop. */
    void setOverridden(IPv4Prefix prefix, boolean isOverridden) {
        if ((isOverridden ? overridden.add(prefix) : overridden.remove(prefix)) && isAdvertised(prefix)) {
            listener.changed(prefix);
        }
    }

    void hear(StackInterface via, IPv4Address from, IPv4Address gateway, RIPEntry entry, boolean relayed) {
        boolean station = relayed
                && entry.prefix().length() == 32
                && via.isOnLink(entry.prefix().network());
        hear(via, from, gateway, entry, relayed, station);
    }

    /** Takes a router that was heard on a radio channel as a route to itself. */
    void hearStation(StackInterface via, IPv4Address router) {
        hear(via, router, router, new RIPEntry(Relaying.host(router), 0, IPv4Address.ANY, 0), false, true);
    }

    private void hear(
            StackInterface via,
            IPv4Address from,
            IPv4Address gateway,
            RIPEntry entry,
            boolean relayed,
            boolean station) {
        int metric = Math.min(entry.metric() + 1, RIPEntry.INFINITY);
        RouteEntry destination = table.get(entry.prefix());
        if (destination == null) {
            if (metric == RIPEntry.INFINITY) {
                return;
            }
            if (table.size() >= capacity) {
                tableFull.count();
                return;
            }
            destination = new RouteEntry();
            table.put(entry.prefix(), destination);
        }
        if (station) {
            destination.channel = via;
        }
        long expiresAt = context.nanoTime() + settings.timeout().toNanos();
        destination.hear(new Offer(via, from, gateway, metric, entry.tag(), relayed, expiresAt), hysteresis);
        choose(entry.prefix(), destination);
        sweepBy(expiresAt);
    }

    void forget(StackInterface via) {
        removeOffers(offer -> offer.via().equals(via));
    }

    void close() {
        sweep.cancel();
        routes.close();
        detours.close();
        table.clear();
    }

    List<List<Object>> rows() {
        List<List<Object>> rows = new ArrayList<>();
        new TreeMap<>(table).forEach((prefix, destination) -> {
            Advert advert = destination.advert;
            if (destination.own != null) {
                rows.add(List.of(prefix, advert.metric(), "-", "-", advert.tag(), "own", "-"));
            } else if (!advert.isReachable()) {
                rows.add(List.of(
                        prefix, advert.metric(), "-", "-", advert.tag(), "lost", timeUntil(destination.collectAt)));
            }
            for (Offer offer : destination.offers) {
                String state = offer.equals(advert.learned()) ? "used" : "spare";
                rows.add(List.of(
                        prefix,
                        offer.metric(),
                        offer.from(),
                        offer.via().name(),
                        offer.tag(),
                        state,
                        timeUntil(offer.expiresAt())));
            }
        });
        return rows;
    }

    private void choose(IPv4Prefix prefix, RouteEntry destination) {
        Advert before = destination.advert;
        boolean worse = destination.choose(hysteresis);
        Advert now = destination.advert;
        if (now.saysTheSameAs(before)) {
            return;
        }
        Offer learned = now.learned();
        boolean detour = learned != null && settings.peers().contains(prefix) && !prefix.contains(learned.gateway());
        install(routes, prefix, learned);
        install(detours, prefix, detour ? learned : null);
        if (!now.isReachable()) {
            destination.collectAt = context.nanoTime() + settings.garbage().toNanos();
            sweepBy(destination.collectAt);
        }
        if (isAdvertised(prefix)) {
            listener.changed(prefix);
        }
        if (worse) {
            listener.worsened();
        }
    }

    private static void install(RouteTable.Source source, IPv4Prefix prefix, @Nullable Offer offer) {
        if (offer != null) {
            source.offer(prefix, offer.gateway(), offer.via(), offer.metric());
        } else {
            source.withdraw(prefix);
        }
    }

    private void removeOffers(Predicate<Offer> test) {
        // A copy, because the route table's listeners may make a prefix ours meanwhile.
        new LinkedHashMap<>(table).forEach((prefix, destination) -> {
            if (destination.offers.removeIf(test)) {
                choose(prefix, destination);
            }
        });
    }

    private void expire() {
        long now = context.nanoTime();
        removeOffers(offer -> offer.expiresAt() - now <= 0
                && offer.expiresAt()
                                + RIPChannel.grace(offer.via(), settings.timeout())
                                        .toNanos()
                                - now
                        <= 0);
        table.values().removeIf(destination -> !destination.advert.isReachable() && destination.collectAt - now <= 0);
        // A sweep reads the whole table, so routes that expire close together share one.
        long soonest = now + settings.timeout().toNanos() / 100;
        for (RouteEntry destination : table.values()) {
            destination.offers.forEach(offer -> sweepBy(Math.max(soonest, offer.expiresAt())));
            if (!destination.advert.isReachable()) {
                sweepBy(Math.max(soonest, destination.collectAt));
            }
        }
    }

    private void sweepBy(long deadline) {
        if (!sweep.isRunning() || deadline - sweepAt < 0) {
            sweepAt = deadline;
            sweep.start(Duration.ofNanos(deadline - context.nanoTime()));
        }
    }

    private Duration timeUntil(long deadline) {
        return Duration.ofSeconds(Math.max(0, deadline - context.nanoTime()) / 1_000_000_000);
    }
}
