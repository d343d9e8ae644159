package io.pixstack.ax25.internal.beacon;

import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.internal.beacon.Beacon.Buckets;
import io.pixstack.ax25.internal.beacon.Beacon.Digest;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Chooses what one beacon's digest has room to say. */
final class DigestWriter {
    /** A list repeats each station's last link once in so many times. */
    private static final int LINK_TURNS = 4;

    /** What a digest's own fields can add to those of an empty one. */
    private static final int FIELD_BITS = 1 + 2 * Hashes.BUCKET_BITS;

    private final StationTable table;
    private final Card own;
    private final int sequence;
    private final @Nullable Neighbor helper;
    private final long now;
    private final Map<Member, Sighting> chosen = new LinkedHashMap<>();
    private Buckets listed = Buckets.NONE;
    private int room;

    /** Makes a digest that asks {@code helper}, if there is one, and may add {@code room} bytes to an empty one. */
    DigestWriter(StationTable table, Card own, int sequence, @Nullable Neighbor helper, int room, long now) {
        this.helper = helper;
        this.table = table;
        this.own = own;
        this.sequence = sequence;
        this.room = room * SixBits.WIDTH - FIELD_BITS;
        this.now = now;
    }

    /** Adds as many as fit of the cards that the neighbours lack, the nearest first. */
    void addLackedCards() {
        List<Neighbor> listeners =
                table.relays().stream().filter(each -> !each.isDeaf()).toList();
        table.inMesh().stream()
                .filter(member -> listeners.stream().anyMatch(each -> each.lacks.containsKey(member.callsign)))
                .sorted(Comparator.comparingInt(member -> member.hops))
                .forEach(this::addCard);
    }

    /** Adds a card if there is none yet, another each time, for stations that only listen and so cannot ask. */
    void addCardInTurn(int turn) {
        List<Member> members = table.inMesh();
        if (!members.isEmpty() && !hasCards()) {
            addCard(members.get(Math.floorMod(Hashes.bucket(Hashes.number(own.callsign())) + turn, members.size())));
        }
    }

    /** Adds as much of the list as fits, starting from a bucket. */
    void addList(int firstBucket, int turn) {
        List<Member> members = table.inMesh();
        int count = 0;
        for (; count < Hashes.BUCKETS; count++) {
            Buckets next = new Buckets(firstBucket + count, 1);
            Map<Member, Sighting> sightings = new LinkedHashMap<>();
            for (Member member : members) {
                if (next.cover(member.number) && !chosen.containsKey(member)) {
                    boolean linkIsDue = member.linkIsNews || (Hashes.bucket(member.number) + turn) % LINK_TURNS == 0;
                    sightings.put(member, sighting(member, null, linkIsDue));
                }
            }
            if (!addIfRoom(sightings)) {
                break;
            }
        }
        listed = count == Hashes.BUCKETS ? Buckets.ALL : count == 0 ? Buckets.NONE : new Buckets(firstBucket, count);
    }

    Digest digest(int mesh, boolean borrowed) {
        return new Digest(
                mesh,
                table.sum(own),
                table.inMesh().stream().allMatch(member -> member.hops == 1),
                borrowed,
                helper == null ? Digest.NOBODY : Hashes.tag(Hashes.number(helper.callsign), sequence),
                listed,
                new ArrayList<>(chosen.values()));
    }

    /**
     * Records that the beacon has gone. The neighbours' next lists show whether it arrived.
     *
     * @return whether it brought news, for the first time, that should be told again unless its receiver is heard
     */
    boolean sent() {
        chosen.forEach((member, sighting) -> member.linkIsNews &= sighting.link() == null);
        Set<Callsign> told = new HashSet<>(Set.of(own.callsign()));
        Set<Callsign> untold = new HashSet<>();
        Set<Neighbor> leading = new HashSet<>();
        for (Member member : table.inMesh()) {
            Sighting sighting = chosen.get(member);
            (sighting != null && sighting.card() != null ? told : untold).add(member.callsign);
            if (member.via != null && member.hops > 1) {
                leading.add(member.via);
            }
        }
        boolean mayBeMissed = false;
        for (Neighbor relay : table.relays()) {
            // A relay is heard to pass news on. Whether it reached a station at the edge can only be guessed.
            mayBeMissed |= relay.sent(told, leading.contains(relay) || relay.loss() > 0);
            relay.lacks.keySet().retainAll(untold);
            if (!hasCards()) {
                // Cards that did not fit now would not fit in another hasty beacon.
                relay.lacks.replaceAll((station, isNews) -> isNews && listed.count() > 0);
            }
        }
        return mayBeMissed;
    }

    private boolean hasCards() {
        return chosen.values().stream().anyMatch(sighting -> sighting.card() != null);
    }

    private void addCard(Member member) {
        addIfRoom(Map.of(member, sighting(member, member.card(), true)));
    }

    private boolean addIfRoom(Map<Member, Sighting> sightings) {
        int bits = 0;
        for (Map.Entry<Member, Sighting> each : sightings.entrySet()) {
            Sighting replaced = chosen.get(each.getKey());
            bits += BeaconFormat.bitsOf(each.getValue(), own.address())
                    - (replaced == null ? 0 : BeaconFormat.bitsOf(replaced, own.address()));
        }
        if (bits > 0 && bits > room) {
            return false;
        }
        room -= bits;
        chosen.putAll(sightings);
        return true;
    }

    private Sighting sighting(Member member, @Nullable Card card, boolean withLink) {
        Neighbor direct = member.direct();
        return new Sighting(
                card,
                card == null ? Hashes.tag(member.number, sequence) : 0,
                card == null ? Hashes.check(member.cardHash(), sequence) : 0,
                now - member.heardAt,
                member.hops,
                direct != null ? new Sighting.Link(0, direct.quality()) : withLink ? member.link : null);
    }
}
