package io.pixstack.ax25.internal.beacon;

import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.internal.beacon.Beacon.Digest;
import io.pixstack.ax25.internal.beacon.StationTable.Change;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Takes in one beacon from a neighbour in the mesh: what it tells, and what it shows that the neighbours lack. */
final class DigestReader {
    /** A card that has been held longer than this is no news, and is probably missing only because its station has gone. */
    private static final long STILL_NEWS = Duration.ofHours(1).toNanos();

    private final StationTable table;
    private final Wishes wishes;
    private final Card own;
    private final Neighbor sender;
    private final Digest digest;
    private final int sequence;
    private final long now;
    private final Consumer<Callsign> changed;
    private final Map<Integer, List<Callsign>> byTag = new HashMap<>();

    /** The stations that the beacon names, and those of them whose cards its sender need not be sent. */
    private final Set<Callsign> named = new HashSet<>();

    private final Set<Callsign> held = new HashSet<>();
    private boolean namesUnknown;

    DigestReader(
            StationTable table,
            Wishes wishes,
            Card own,
            Neighbor sender,
            Digest digest,
            long now,
            Consumer<Callsign> changed) {
        this.table = table;
        this.wishes = wishes;
        this.own = own;
        this.sender = sender;
        this.digest = digest;
        this.sequence = sender.latest.sequence();
        this.now = now;
        this.changed = changed;
    }

    /**
     * Takes the beacon in.
     *
     * @param senderChange what the beacon did to its sender's own entry
     * @param knewMore whether its sender knows more stations than it did
     * @param young whether this station has lately started
     */
    void read(Change senderChange, boolean knewMore, boolean young) {
        index(own.callsign(), Hashes.number(own.callsign()));
        table.members().forEach(member -> index(member.callsign, member.number));
        if (digest.listed().count() > 0) {
            sender.hears.keySet().removeIf(station -> digest.listed().cover(Hashes.number(station)));
        }
        Map<Callsign, Change> told = new HashMap<>(Map.of(sender.callsign, senderChange));
        for (Sighting sighting : digest.sightings()) {
            Card card = sighting.card();
            if (card == null) {
                readTagged(sighting, told);
            } else if (!card.callsign().equals(sender.callsign)) {
                told.put(card.callsign(), read(card, sighting));
            }
        }
        told.forEach(this::noteWhoLacks);
        readOmissions();
        table.expire(now);
        readAsking();
        compare(knewMore, young);
    }

    private void index(Callsign callsign, long number) {
        byTag.computeIfAbsent(Hashes.tag(number, sequence), tag -> new ArrayList<>())
                .add(callsign);
    }

    private void readTagged(Sighting sighting, Map<Callsign, Change> told) {
        List<Callsign> matches = byTag.getOrDefault(sighting.tag(), List.of());
        if (matches.size() != 1) {
            namesUnknown |= matches.isEmpty();
            named.addAll(matches);
            held.addAll(matches);
            return;
        }
        Callsign callsign = matches.get(0);
        Member member = table.member(callsign);
        if (callsign.equals(sender.callsign) || (member == null && !callsign.equals(own.callsign()))) {
            return;
        }
        if (sighting.check() == Hashes.check(member == null ? own.hash() : member.cardHash(), sequence)) {
            Change change = read(member == null ? own : member.card(), sighting);
            if (change != Change.NONE) {
                told.put(callsign, change);
            }
            return;
        }
        noteNamed(callsign, sighting);
        if (member != null && now - sighting.age() - member.heardAt > 0) {
            held.add(callsign);
            namesUnknown = true;
        }
    }

    private Change read(Card card, Sighting sighting) {
        Callsign callsign = card.callsign();
        boolean isOwn = callsign.equals(own.callsign());
        Change change = isOwn ? Change.NONE : table.learn(sender, card, sighting, now);
        Member member = table.member(callsign);
        if (isOwn || member != null) {
            noteNamed(callsign, sighting);
        }
        if (card.equals(member == null ? own : member.card())) {
            held.add(callsign);
            wishes.isKnown |= isOwn;
        }
        if (change != Change.NONE) {
            changed.accept(callsign);
        }
        return change;
    }

    private void noteNamed(Callsign callsign, Sighting sighting) {
        named.add(callsign);
        Sighting.Link link = sighting.link();
        if (sighting.hops() == 1 && link != null) {
            sender.hears.put(callsign, link.quality());
        }
    }

    /** The neighbours in the sender's range have now heard of this station too. The others have not, if it is news. */
    private void noteWhoLacks(Callsign callsign, Change change) {
        if (!callsign.equals(sender.callsign) && !held.contains(callsign)) {
            return;
        }
        for (Neighbor other : table.relays()) {
            if (other.equals(sender) || other.callsign.equals(callsign) || other.isInRangeOf(sender)) {
                other.lacks.remove(callsign);
            } else if (change != Change.NONE
                    && table.member(callsign) != null
                    && !other.isDeaf()
                    && !isCatchingUpWith(other)) {
                other.lacks.put(callsign, change == Change.NEWS);
            }
        }
    }

    /** What a newcomer is given is no news to a neighbour that knows more than it does. */
    private boolean isCatchingUpWith(Neighbor other) {
        return digest.borrowed() && other.latest.known() >= table.knownInMesh();
    }

    private void readOmissions() {
        Member teller = table.member(sender.callsign);
        boolean isNew = sender.latest.young() || (teller != null && now - teller.changedAt < STILL_NEWS);
        for (Member member : table.inMesh()) {
            if (member.callsign.equals(sender.callsign) || !digest.listed().cover(member.number)) {
                continue;
            }
            if (sender.equals(member.via)) {
                if (!named.contains(member.callsign)) {
                    table.doubt(member, sender, now);
                }
            } else if (!held.contains(member.callsign) && member.doubtedUntil == null) {
                sender.lacks.put(member.callsign, isNew || now - member.changedAt < STILL_NEWS);
            }
        }
        if (digest.listed().cover(Hashes.number(own.callsign()))) {
            boolean isAware = sender.hears.containsKey(own.callsign());
            sender.setAware(isAware);
            wishes.isMissed |= !isAware
                    && !sender.isDeaf()
                    && table.inMesh().stream().anyMatch(each -> sender.equals(each.via) && each.hops > 1);
            sender.lacks.put(own.callsign(), true);
        }
        sender.lacks.keySet().removeAll(held);
    }

    private void readAsking() {
        if (digest.borrowed()) {
            wishes.otherLender(sender.callsign, now);
        }
        wishes.hello = false;
        wishes.asker = sender.equals(wishes.asker) ? null : wishes.asker;
        List<Callsign> asked = byTag.getOrDefault(digest.asked(), List.of());
        if (asked.contains(own.callsign())) {
            wishes.asker = sender;
        } else if (digest.asked() != Digest.NOBODY) {
            asked.forEach(other -> wishes.otherLender(other, now));
            sender.lacks.clear();
        } else if (sender.latest.young() && Wishes.isFarBehind(sender.latest.known(), table.knownInMesh())) {
            // All its neighbours would answer at once, and may be hidden from each other. It will choose one.
            sender.lacks.clear();
            wishes.hello = !sender.isDeaf();
        }
    }

    private void compare(boolean knewMore, boolean young) {
        if (sender.holdsTheSame(table.sum(own))) {
            sender.lacks.clear();
            wishes.isKnown = true;
        }
        if (sender.isDeaf()) {
            sender.lacks.clear();
            return;
        }
        int known = table.knownInMesh();
        int knownBySender = sender.latest.known();
        if (young && Wishes.isWorthAsking(known, sender)) {
            wishes.startAsking(now);
        } else if (knownBySender > known ? (knewMore || young) && !digest.borrowed() : namesUnknown) {
            wishes.list = true;
        } else if (table.relays().stream().allMatch(each -> each.latest.known() <= known)) {
            wishes.list = false;
        }
    }
}
