package io.pixstack.ax25.internal.beacon;

import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.internal.beacon.Beacon.Buckets;
import io.pixstack.ax25.internal.beacon.Beacon.Digest;
import java.util.ArrayList;
import java.util.Comparator;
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
    private static final int FIELD_BITS = Hashes.TAG_BITS + 1 + 2 * Hashes.BUCKET_BITS;

    private final StationTable table;
    private final Card own;
    private final int sequence;
    private final long now;
    private final Map<Member, Sighting> chosen = new LinkedHashMap<>();
    private Buckets listed = Buckets.NONE;
    private int room;

    /** @param room the bytes that it may add to a beacon whose digest is empty */
    DigestWriter(StationTable table, Card own, int sequence, int room, long now) {
        this.table = table;
        this.own = own;
        this.sequence = sequence;
        this.room = room * SixBits.WIDTH - FIELD_BITS;
        this.now = now;
    }

    /** Adds as many of these stations' cards as fit, the nearest first. */
    void addCards(Set<Callsign> stations) {
        table.inMesh().stream()
                .filter(member -> stations.contains(member.callsign))
                .sorted(Comparator.comparingInt(member -> member.hops))
                .forEach(member -> addIfRoom(Map.of(member, sighting(member, member.card(), true))));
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

    Digest digest(int mesh, boolean borrowed, @Nullable Neighbor helper) {
        return new Digest(
                mesh,
                table.sum(own),
                table.inMesh().stream().allMatch(member -> member.hops == 1),
                borrowed,
                helper == null ? Digest.NOBODY : Hashes.tag(Hashes.number(helper.callsign), sequence),
                listed,
                new ArrayList<>(chosen.values()));
    }

    /** Records that the beacon has gone. The neighbours' next lists show whether it arrived. */
    void sent() {
        chosen.forEach((member, sighting) -> {
            member.linkIsNews &= sighting.link() == null;
            if (sighting.card() != null) {
                table.neighbors().forEach(neighbor -> neighbor.lacks.remove(member.callsign));
            }
        });
        table.neighbors().forEach(neighbor -> neighbor.lacks.remove(own.callsign()));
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
