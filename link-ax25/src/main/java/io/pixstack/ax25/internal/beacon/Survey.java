package io.pixstack.ax25.internal.beacon;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.ax25.Callsign;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The stations and links at one moment, from beacons, frames and DSR's routes together. It changes none of them. */
final class Survey {
    private record Link(Callsign from, Callsign to) {}

    /** A way that DSR knows. */
    private record Way(Callsign via, int hops) {}

    private final Callsign own;
    private final StationTable table;
    private final long now;
    private final Map<Callsign, HeardFrames.Heard> heard;
    private final Map<Callsign, Set<Callsign>> cached = new LinkedHashMap<>();
    private final Map<Callsign, Way> ways = new LinkedHashMap<>();
    private final Map<Callsign, Listing> listings = new HashMap<>();
    private final Map<Integer, List<Listing>> byParentHash = new HashMap<>();
    private final Map<Link, Object> links = new HashMap<>();

    Survey(Callsign own, StationTable table, HeardFrames frames, List<List<Callsign>> paths, long now) {
        this.own = own;
        this.table = table;
        this.now = now;
        heard = new HashMap<>(frames.stations);
        heard.values().removeIf(each -> now - each.at >= HeardFrames.LIFETIME);
        findWays(paths);
        table.members().stream()
                .filter(member -> table.isPresent(member, now))
                .sorted(Comparator.comparingInt(member -> member.hops))
                .forEach(this::addMember);
        heard.forEach(this::addHeard);
        ways.forEach(this::addRouted);
    }

    /** Returns the nearest first. */
    List<Listing> stations() {
        return listings.values().stream()
                .sorted(Comparator.comparingInt(Listing::hops).thenComparing(Listing::linkAddress))
                .toList();
    }

    /** Returns the rows of {@link AX25Roster#LINKS}. */
    List<List<Object>> links() {
        // These can be as many as the square of the stations, so those who only want the stations are spared them.
        for (Neighbor neighbor : table.neighbors()) {
            if (table.isPresent(neighbor, now)) {
                neighbor.hears.forEach((other, quality) -> addLink(other, neighbor.callsign, share(quality)));
            }
        }
        cached.forEach((from, others) -> others.forEach(to -> addLink(from, to, null)));
        List<List<Object>> rows = new ArrayList<>();
        links.entrySet().stream()
                .filter(each ->
                        isListed(each.getKey().from()) && isListed(each.getKey().to()))
                .sorted(Map.Entry.comparingByKey(
                        Comparator.comparing(Link::from).thenComparing(Link::to)))
                .forEach(each ->
                        rows.add(List.of(each.getKey().from(), each.getKey().to(), each.getValue())));
        return rows;
    }

    private void findWays(List<List<Callsign>> paths) {
        for (List<Callsign> path : paths) {
            for (int i = 1; i < path.size(); i++) {
                cached.computeIfAbsent(path.get(i - 1), from -> new LinkedHashSet<>())
                        .add(path.get(i));
            }
        }
        Queue<Callsign> reached = new ArrayDeque<>(List.of(own));
        while (!reached.isEmpty()) {
            Callsign from = reached.remove();
            Way way = ways.get(from);
            for (Callsign to : cached.getOrDefault(from, Set.of())) {
                if (!to.equals(own)
                        && to.isUnicast()
                        && !ways.containsKey(to)
                        && !hasGone(to)
                        && ways.size() < StationTable.CAPACITY) {
                    ways.put(to, way == null ? new Way(to, 1) : new Way(way.via(), way.hops() + 1));
                    reached.add(to);
                }
            }
        }
    }

    private void addMember(Member member) {
        Neighbor via = member.via;
        if (via == null) {
            return;
        }
        HeardFrames.Heard frames = heard.get(member.callsign);
        Duration age = since(frames != null && frames.at - member.latestAt > 0 ? frames.at : member.latestAt);
        Neighbor neighbor = table.neighbor(member.callsign);
        Double quality = null;
        if (member.direct() != null) {
            quality = share(via.quality());
            addLink(member.callsign, via.hops == 1 ? own : via.transmitter, via.hops == 1 ? quality : null);
        } else if (member.link != null) {
            Listing parent = parentOf(member, via, member.link.parent());
            if (parent != null) {
                addLink(member.callsign, parent.linkAddress(), share(member.link.quality()));
                quality = parent.quality() == null ? null : parent.quality() * share(member.link.quality());
            }
        }
        String text = neighbor == null ? "" : neighbor.text;
        Listing listing = new Listing(member.card(), member.hops, via.transmitter, quality, age, true, text);
        listings.put(member.callsign, listing);
        byParentHash
                .computeIfAbsent(Hashes.parent(member.number), hash -> new ArrayList<>())
                .add(listing);
    }

    /** Several stations may have the parent's hash. The likeliest is one hop nearer, by the same way. */
    private @Nullable Listing parentOf(Member member, Neighbor via, int hash) {
        return byParentHash.getOrDefault(hash, List.of()).stream()
                .min(Comparator.<Listing>comparingInt(each -> Math.abs(each.hops() + 1 - member.hops))
                        .thenComparing(each -> !each.via().equals(via.callsign))
                        .thenComparing(Listing::linkAddress))
                .orElse(null);
    }

    private void addHeard(Callsign station, HeardFrames.Heard frames) {
        if (hasGone(station)) {
            return;
        }
        Way way = frames.isDirect(now)
                ? new Way(station, 1)
                : ways.getOrDefault(station, new Way(frames.via, frames.hops));
        if (frames.isDirect(now)) {
            addLink(station, own, null);
        }
        listings.putIfAbsent(
                station,
                new Listing(cardOf(station, frames.address), way.hops(), way.via(), null, since(frames.at), true, ""));
    }

    private void addRouted(Callsign station, Way way) {
        Listing via = listings.get(way.via());
        if (via != null) {
            listings.putIfAbsent(
                    station,
                    new Listing(cardOf(station, null), way.hops(), way.via(), null, via.lastHeard(), false, ""));
        }
    }

    /** Returns whether its beacons have stopped, and no frame has shown that only they have. */
    private boolean hasGone(Callsign station) {
        Member member = table.member(station);
        HeardFrames.Heard frames = heard.get(station);
        return member != null
                && !table.isPresent(member, now)
                && (frames == null || !table.isAfterBeacons(member, frames.at));
    }

    private static Card cardOf(Callsign station, @Nullable IPv4Address address) {
        return new Card(station, 0, 0, address, "");
    }

    private void addLink(Callsign from, Callsign to, @Nullable Double quality) {
        links.merge(new Link(from, to), Listing.percent(quality), (first, second) -> first.equals("") ? second : first);
    }

    private boolean isListed(Callsign station) {
        return station.equals(own) || listings.containsKey(station);
    }

    private Duration since(long time) {
        return Duration.ofNanos(now - time);
    }

    private static double share(int quality) {
        return (double) quality / Sighting.Link.PERFECT;
    }
}
