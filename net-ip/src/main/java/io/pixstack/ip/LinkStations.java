package io.pixstack.ip;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Session;
import io.pixstack.api.StackInterface;
import io.pixstack.api.Timer;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.station.CallsignDirectory;
import io.pixstack.api.station.Roster;
import io.pixstack.api.station.Station;
import io.pixstack.api.util.Durations;
import io.pixstack.arp.ARPResolver;
import io.pixstack.ip.internal.ICMPHeader;
import io.pixstack.ip.internal.IPHeader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;

/** Which station on one radio link has which address, by the roster, by ARP's cache, or by asking the station. */
final class LinkStations<L extends Address> implements CallsignDirectory {
    /** The roster tells of a clash once, and the exchange that settles it can be lost. */
    private static final Duration BETWEEN_REVIEWS = Duration.ofMinutes(15);

    private static final Duration LONGEST_BETWEEN_REVIEWS = Duration.ofDays(1);
    private static final int EXPIRING_TRIES = 2;

    private final Context context;
    private final StackInterface owner;
    private final Protocol<L> link;
    private final int number;
    private final ARPResolver<IPv4Address, L> resolver;
    private final Optional<Roster> roster;
    private final Runnable stopWatching;
    private final Timer review;
    private final Map<L, CompletableFuture<Optional<IPv4Address>>> asked = new HashMap<>();
    private Duration untilReview = BETWEEN_REVIEWS;

    LinkStations(
            Context context, StackInterface owner, Protocol<L> link, int number, ARPResolver<IPv4Address, L> resolver) {
        this.context = context;
        this.owner = owner;
        this.link = link;
        this.number = number;
        this.resolver = resolver;
        review = context.timer(this::reviewRoster);
        roster = link.xControl(Roster.QUERY);
        stopWatching = roster.map(each -> each.watch(this::told)).orElse(() -> {});
    }

    @Override
    public Optional<String> callsign(String word) {
        return station(word).map(Object::toString);
    }

    @Override
    public NavigableMap<String, IPv4Address> known() {
        Map<Address, Set<IPv4Address>> addresses = new HashMap<>();
        Map<IPv4Address, Set<Address>> holders = new HashMap<>();
        for (Map.Entry<? extends Address, IPv4Address> claim : claims()) {
            addresses.computeIfAbsent(claim.getKey(), unused -> new HashSet<>()).add(claim.getValue());
            holders.computeIfAbsent(claim.getValue(), unused -> new HashSet<>()).add(claim.getKey());
        }
        // Where the sources differ, one is out of date, and could lead to the wrong station.
        NavigableMap<String, IPv4Address> known = new TreeMap<>();
        holders.forEach((address, stations) -> stations.stream()
                .filter(station -> stations.size() == 1 && Set.of(address).equals(addresses.get(station)))
                .forEach(station -> known.put(station.toString(), address)));
        owner.address().ifPresent(own -> known.put(ownLink().toString(), own.address()));
        return known;
    }

    @Override
    public CompletableFuture<Optional<IPv4Address>> find(String callsign) {
        L station = station(callsign).orElse(null);
        if (station == null) {
            return CompletableFuture.completedFuture(Optional.empty());
        }
        CompletableFuture<Optional<IPv4Address>> answer = resolver.resolveInverse(station);
        if (!answer.isDone() && asked.putIfAbsent(station, answer) == null) {
            var unused = answer.thenRun(() -> asked.remove(station));
            for (int i = 1; i <= EXPIRING_TRIES; i++) {
                context.schedule(resolver.patience().multipliedBy(i).dividedBy(2 * EXPIRING_TRIES), () -> {
                    if (!answer.isDone()) {
                        sendExpiring(station, answer::isDone);
                    }
                });
            }
        }
        return answer.copy();
    }

    /** Looks in a sound IP packet for the answer to {@link #sendExpiring}. */
    void heard(L station, Message packet) {
        int quoted = IPHeader.length(packet) + ICMPHeader.LENGTH;
        if (asked.containsKey(station)
                && IPHeader.protocol(packet) == ICMPHeader.PROTOCOL
                && IPHeader.fragmentOffset(packet) == 0
                && packet.length() >= quoted + IPHeader.MIN_LENGTH
                && packet.getU8(IPHeader.length(packet)) == ICMPHeader.TIME_EXCEEDED) {
            Message original = packet.view().pop(quoted);
            if (IPHeader.source(original) == IPHeader.destination(original)) {
                resolver.heard(new IPv4Address(IPHeader.source(packet)), station, true);
            }
        }
    }

    boolean isOnRoster(IPv4Address address) {
        return stations().stream().anyMatch(each -> each.address().equals(Optional.of(address)));
    }

    /** Looks for this node's own address among the other stations'. */
    void reviewRoster() {
        List<Station> rivals = stations().stream().filter(this::clashes).toList();
        if (rivals.isEmpty()) {
            untilReview = BETWEEN_REVIEWS;
        }
        rivals.forEach(this::told);
    }

    void close() {
        stopWatching.run();
        review.cancel();
    }

    private void told(Station station) {
        // A station that gives no name may be other software, which can have several addresses.
        station.address()
                .filter(address -> clashes(station) || station.name().isPresent())
                .ifPresent(address ->
                        station(station.linkAddress().toString()).ifPresent(at -> resolver.toldOf(address, at)));
        if (clashes(station) && owner.hasAutoAddress() && !review.isRunning()) {
            review.start(untilReview);
            untilReview = Durations.min(LONGEST_BETWEEN_REVIEWS, untilReview.multipliedBy(2));
        }
    }

    private boolean clashes(Station station) {
        return station.address().isPresent()
                && station.address().equals(owner.address().map(own -> own.address()));
    }

    /**
     * Asks a station that does not speak Inverse ARP, as traceroute would. It is given a packet from this node to this
     * node, which expires there, and its complaint has its address.
     */
    private void sendExpiring(L station, TransmitFeedback.Withdrawal stale) {
        int own = owner.address().orElseThrow().address().bits();
        Message echo = ICMPHeader.push(Message.allocate(0), ICMPHeader.ECHO_REQUEST, 0, 0);
        try (Session session = link.xOpen(new Participants<>(ownLink(), station, number))) {
            session.xPush(
                    IPHeader.push(echo, 0, 0, 1, ICMPHeader.PROTOCOL, own, own).setFeedback(stale));
        }
    }

    private List<Map.Entry<Address, IPv4Address>> claims() {
        List<Map.Entry<Address, IPv4Address>> claims = new ArrayList<>();
        stations().forEach(each -> each.address()
                .ifPresent(address -> claims.add(Map.entry(each.linkAddress(), address))));
        resolver.neighbors()
                .forEach(each -> each.linkAddress().ifPresent(at -> claims.add(Map.entry(at, each.address()))));
        owner.address().ifPresent(own -> claims.add(Map.entry(ownLink(), own.address())));
        return claims;
    }

    private List<Station> stations() {
        return roster.map(Roster::stations).orElse(List.of());
    }

    private L ownLink() {
        return link.xControl(link.addressType().localAddress()).orElseThrow();
    }

    private Optional<L> station(String word) {
        try {
            return Optional.of(link.addressType().parse(word)).filter(Address::isUnicast);
        } catch (BadInputException notACallsign) {
            return Optional.empty();
        }
    }
}
