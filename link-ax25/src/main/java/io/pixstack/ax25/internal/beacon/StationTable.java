package io.pixstack.ax25.internal.beacon;

import io.pixstack.api.LinkTiming;
import io.pixstack.ax25.Callsign;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The stations that beacons have told of: how each is learned, which way to it is believed, and when it has gone. */
final class StationTable {
    static final int CAPACITY = 256;

    private static final long LONGEST_PERIOD = Duration.ofHours(6).toNanos();

    /** A neighbour has gone when four beacons in a row have not come. */
    private static final double PERIODS_HELD = 4.5;

    /** A link that loses beacons is given up to this many more. */
    private static final double PERIODS_FOR_LOSS = 6;

    /** A busy channel loses beacons, so other frames may hold a neighbour this many times as long. */
    private static final int HOLDS_BY_FRAMES = 3;

    /** After this many periods of silence from the neighbour that leads to a station, a longer way will do. */
    private static final double PERIODS_TRUSTED = 2.5;

    /** A neighbour is believed to know at most this many more stations, or one forged number could silence a beacon. */
    private static final int MOST_UNKNOWN = 40;

    private static final long LEAST_SLACK = Duration.ofSeconds(5).toNanos();
    private static final int SLACK_FRAMES = 45;
    private static final long RESTLESS = Duration.ofHours(1).toNanos();

    /** What a beacon did to one station. */
    enum Change {
        NONE,
        /** It is new, is back, or has another address, name or services. */
        NEWS,
        /** It has only restarted, and not for the first time lately. */
        RESTART
    }

    private final Map<Callsign, Member> members = new LinkedHashMap<>();
    private final Map<Callsign, Neighbor> neighbors = new LinkedHashMap<>();

    /** How much too small an age can be, because its beacon waited for the channel. */
    private final long slack;

    private final long usualAirtime;

    StationTable(LinkTiming timing) {
        slack = Math.max(LEAST_SLACK, timing.withHops(1).transit(256).toNanos() * SLACK_FRAMES);
        usualAirtime = timing.airtime(48).toNanos();
    }

    /** Returns those that have gone too. */
    Collection<Member> members() {
        return members.values();
    }

    List<Member> inMesh() {
        return members.values().stream().filter(Member::isInMesh).toList();
    }

    @Nullable
    Member member(Callsign callsign) {
        return members.get(callsign);
    }

    Collection<Neighbor> neighbors() {
        return neighbors.values();
    }

    List<Neighbor> relays() {
        return neighbors.values().stream().filter(each -> each.relays).toList();
    }

    @Nullable
    Neighbor neighbor(Callsign callsign) {
        return neighbors.get(callsign);
    }

    /** Returns how many stations are present, this one included. */
    int known() {
        return 1 + (int) members.values().stream().filter(Member::isPresent).count();
    }

    /** Returns how many stations share the budget: the most that this one or any neighbour knows. */
    int sharers() {
        int known = known();
        int claimed = neighbors.values().stream()
                .mapToInt(each -> each.latest.known())
                .reduce(known, Math::max);
        return Math.min(claimed, known + MOST_UNKNOWN);
    }

    int knownInMesh() {
        return 1 + inMesh().size();
    }

    /** Returns whether all the neighbours in the mesh held the same cards, when they were last heard, as this station. */
    boolean isAgreed(Card own) {
        int sum = sum(own);
        return relays().stream().allMatch(each -> each.holdsTheSame(sum));
    }

    int sum(Card own) {
        return Hashes.sum(
                own.hash() + inMesh().stream().mapToLong(Member::cardHash).sum());
    }

    /** Records a beacon's sender as a neighbour. Follow it with {@link #learnSender}. */
    Neighbor heard(Beacon beacon, long now) {
        Neighbor neighbor = neighbors.get(beacon.card().callsign());
        if (neighbor == null) {
            neighbor = new Neighbor(beacon, now);
            neighbors.put(neighbor.callsign, neighbor);
        } else {
            neighbor.heard(beacon, now);
        }
        neighbor.period = Math.max(Math.min(LONGEST_PERIOD, beacon.period()), budgetedPeriod(sharers()));
        String text = beacon.text();
        neighbor.text = text == null ? neighbor.text : text;
        return neighbor;
    }

    Change learnSender(Neighbor sender, long now) {
        Card card = sender.latest.card();
        Member member = memberFor(card, now);
        Change change = setCard(member, card, now);
        setWay(member, sender, sender.hops, now);
        if (!sender.relays) {
            members.values().stream()
                    .filter(other -> sender.equals(other.via) && !other.equals(member))
                    .forEach(other -> remove(other, now));
        }
        return change;
    }

    /** Takes what a neighbour says of the station that has this card. */
    Change learn(Neighbor teller, Card card, Sighting sighting, long now) {
        if (sighting.age() >= BeaconFormat.LONGEST_TIME || sighting.hops() >= Sighting.MOST_HOPS) {
            return Change.NONE;
        }
        long heardAt = now - sighting.age();
        int hops = sighting.hops() + 1;
        Member member = members.get(card.callsign());
        if (member == null) {
            member = memberFor(card, heardAt);
        } else if (!member.card().equals(card)) {
            // A station that lost its stored version counts from anywhere, so a clearly later card always wins.
            if (heardAt - member.heardAt <= (card.follows(member.card()) ? -slack - sighting.age() / 4 : slack)) {
                return Change.NONE;
            }
        } else if (!isBetter(member, teller, hops, heardAt, now)) {
            if (teller.equals(member.via)) {
                doubt(member, teller, now);
            }
            member.heardAnyhow(heardAt);
            return Change.NONE;
        }
        Change change = setCard(member, card, now);
        if (change != Change.NONE && member.direct() != null) {
            member.heardAnyhow(heardAt);
            member.heardAt = heardAt;
            return change;
        }
        setWay(member, teller, hops, heardAt);
        Sighting.Link given = sighting.link();
        if (given != null) {
            int parent = sighting.hops() == 1 ? Hashes.parent(Hashes.number(teller.callsign)) : given.parent();
            member.linkIsNews |= member.link == null || member.link.parent() != parent;
            member.link = new Sighting.Link(parent, given.quality());
        }
        return change;
    }

    /** Learns that a neighbour no longer leads to a station. One that has just restarted has time to find it again. */
    void doubt(Member member, Neighbor via, long now) {
        if (member.doubtedUntil == null) {
            member.doubtedUntil = now + (via.latest.young() ? (long) (PERIODS_HELD * via.period) : 0);
        }
    }

    /** Removes the stations that have gone. */
    void expire(long now) {
        for (Neighbor neighbor : List.copyOf(neighbors.values())) {
            if (!isPresent(neighbor, now)) {
                removeNeighbor(neighbor, now);
            }
        }
        for (Member member : members.values()) {
            if (member.isPresent() && !isPresent(member, now)) {
                remove(member, now);
            }
        }
        int sharers = sharers();
        neighbors.values().forEach(neighbor -> neighbor.period = Math.max(neighbor.period, budgetedPeriod(sharers)));
    }

    /** Returns whether {@link #expire} would keep it. A table that is only looked at must not change. */
    boolean isPresent(Neighbor neighbor, long now) {
        long hold = (long) ((PERIODS_HELD + PERIODS_FOR_LOSS * neighbor.loss()) * neighbor.period);
        return now - neighbor.frameAt <= hold && now - neighbor.beaconAt <= HOLDS_BY_FRAMES * hold;
    }

    boolean isPresent(Member member, long now) {
        return member.via != null
                && isPresent(member.via, now)
                && (member.doubtedUntil == null || now - member.doubtedUntil < 0)
                && now - member.heardAt < BeaconFormat.LONGEST_TIME;
    }

    /** Returns whether a frame came so long after a station's last beacon that it shows the station to be on without one. */
    boolean isAfterBeacons(Member member, long frameAt) {
        return frameAt - member.latestAt > slack;
    }

    private boolean isBetter(Member member, Neighbor teller, int hops, long heardAt, long now) {
        Neighbor via = member.via;
        boolean isLater = heardAt - member.heardAt > slack;
        if (via == null) {
            return isLater;
        }
        if (teller.equals(via)) {
            return hops <= member.hops || isLater;
        }
        boolean isFailing = member.doubtedUntil != null || now - via.frameAt > PERIODS_TRUSTED * via.period;
        if (hops > member.hops) {
            return isFailing && isLater;
        }
        boolean mayBeOwn = member.ownNewsUntil != null && heardAt - member.ownNewsUntil <= 0;
        return !mayBeOwn && (hops < member.hops || isFailing || isLater);
    }

    private void setWay(Member member, Neighbor via, int hops, long heardAt) {
        if (member.hops > 0 && hops > member.hops) {
            member.ownNewsUntil = member.heardAt + slack;
        }
        if (!via.equals(member.via) || hops != member.hops || heardAt - member.heardAt > 0) {
            member.heardAt = heardAt;
        }
        member.heardAnyhow(heardAt);
        member.via = via;
        member.hops = hops;
        member.doubtedUntil = null;
    }

    private static Change setCard(Member member, Card card, long now) {
        Card before = member.card();
        if (member.isPresent() && before.equals(card)) {
            return Change.NONE;
        }
        boolean isRestless = member.isPresent()
                && before.withVersion(card.version()).equals(card)
                && member.restartedAt != null
                && now - member.restartedAt < RESTLESS;
        member.restartedAt = before.equals(card) ? member.restartedAt : Long.valueOf(now);
        member.setCard(card);
        member.changedAt = now;
        return isRestless ? Change.RESTART : Change.NEWS;
    }

    /** Makes room by forgetting a station that has gone, or else the one that has been silent longest, a neighbour last. */
    private Member memberFor(Card card, long heardAt) {
        if (members.size() >= CAPACITY && !members.containsKey(card.callsign())) {
            Member evicted = members.values().stream()
                    .min(Comparator.comparing(Member::isPresent)
                            .thenComparing(each -> each.direct() != null)
                            .thenComparingLong(each -> each.latestAt - heardAt))
                    .orElseThrow();
            forget(evicted.callsign, heardAt);
        }
        return members.computeIfAbsent(card.callsign(), callsign -> new Member(card, heardAt));
    }

    private void forget(Callsign callsign, long now) {
        Neighbor neighbor = neighbors.get(callsign);
        if (neighbor != null) {
            removeNeighbor(neighbor, now);
        }
        members.remove(callsign);
        for (Neighbor other : neighbors.values()) {
            other.hears.remove(callsign);
            other.lacks.remove(callsign);
        }
    }

    private void removeNeighbor(Neighbor neighbor, long now) {
        neighbors.remove(neighbor.callsign);
        members.values().stream().filter(each -> neighbor.equals(each.via)).forEach(each -> remove(each, now));
    }

    private void remove(Member member, long now) {
        member.via = null;
        member.doubtedUntil = null;
        member.changedAt = now;
        neighbors.values().forEach(neighbor -> neighbor.lacks.remove(member.callsign));
    }

    /** A neighbour that has since learned of more stations is slower than it said. */
    private long budgetedPeriod(int sharers) {
        return Math.min(LONGEST_PERIOD, AirtimeBudget.pace(usualAirtime, sharers));
    }
}
