package io.pixstack.ax25.internal.beacon;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Timer;
import io.pixstack.api.config.Options;
import io.pixstack.ax25.BeaconOptions;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.internal.beacon.Beacon.Digest;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Decides when this station sends a beacon, and what goes in it. */
final class BeaconSender {
    /** The fewest bytes that a frame must have for a beacon's fields, beside its name and text. */
    private static final int LEAST_ROOM = 24;

    private static final long YOUTH = Duration.ofHours(1).toNanos();

    /** The node's address and services are looked at this often. */
    private static final long REVIEW = Duration.ofSeconds(5).toNanos();

    /** Stations that start together do not know how many they are, so until they agree each takes it to be this many. */
    private static final int ASSUMED_CROWD = 20;

    /** Waits are counted in turns, each the time of one beacon. On a fast link a turn is this long. */
    private static final long SHORTEST_TURN = Duration.ofMillis(100).toNanos();

    private static final int FIRST_TURNS = 20;
    private static final int NEWS_TURNS = 6;
    private static final int UNHEARD_TURNS = 30;

    /** Even a list that tells the neighbours nothing goes once in so many beacons, for stations that only listen. */
    private static final int LIST_EVERY = 4;

    /** A longer text is left out of the beacons that news hastens. */
    private static final int SHORT_TEXT = 32;

    /** A beacon waits until the budget has this many bytes for its digest, since the key-up costs as much. */
    private static final int WORTHWHILE = 48;

    private static final String VERSION_KEY = "beacon-version";

    private final Context context;
    private final BeaconLink link;
    private final StationTable table;
    private final Wishes wishes;
    private final Supplier<Card> ownCard;
    private final long every;
    private final String text;
    private final LinkTiming timing;
    private final long turn;
    private final AirtimeBudget budget;
    private final Timer timer;
    private final Counter sent;
    private final long startedAt;

    /** The card in the last beacon. */
    private @Nullable Card announced;

    private int sequence;
    private int beacons;
    private int lists;
    private int sinceList;
    private int firstBucket;

    private long routineFrom;
    private long routineAirtime;
    private double jitter = 1;
    private @Nullable Long hasteAt;
    private boolean hasteIsAnswer;

    /** When to send again if no neighbour has shown that it heard. */
    private @Nullable Long repeatAt;

    private int repeats;
    private long notBefore;

    BeaconSender(
            Context context,
            BeaconLink link,
            StationTable table,
            Wishes wishes,
            Supplier<Card> ownCard,
            Options options) {
        this.context = context;
        this.link = link;
        this.table = table;
        this.wishes = wishes;
        this.ownCard = ownCard;
        every = options.get(BeaconOptions.EVERY).toNanos();
        text = options.find(BeaconOptions.TEXT).orElse("");
        timing = link.timing();
        turn = Math.max(SHORTEST_TURN, timing.transit(48).toNanos());
        startedAt = context.nanoTime();
        routineFrom = startedAt;
        notBefore = startedAt;
        budget = new AirtimeBudget(startedAt);
        requireRoom(options);
        sent = context.counter("beacons-sent");
        timer = context.schedule(Duration.ZERO, this::review);
    }

    /** Returns the card as the neighbours should have it. */
    Card card() {
        return announced == null ? ownCard.get() : announced;
    }

    boolean isYoung() {
        return context.nanoTime() - startedAt < YOUTH;
    }

    /** Learns that a neighbour's beacon has been taken in. Stations that all have news so spread themselves out. */
    void heard(int length) {
        if (hasteAt != null && !hasteIsAnswer) {
            hasteAt += 2 * timing.airtime(length).toNanos();
        }
        review();
    }

    void close() {
        timer.cancel();
    }

    private void review() {
        long now = context.nanoTime();
        long wait = REVIEW;
        if (link.isUp()) {
            table.expire(now);
            budget.update(sharers(), now);
            planHaste(now);
            long routineAt = routineFrom + (long) (jitter * period());
            boolean isRoutine = announced == null || now - routineAt >= 0;
            long dueAt = hasteAt != null && (announced == null || hasteAt - routineAt < 0) ? hasteAt : routineAt;
            wait = Math.min(wait, Math.max(dueAt - now, notBefore - now));
            if (wait <= 0) {
                notBefore = now + (send(isRoutine, now) ? 0 : random(UNHEARD_TURNS * turn));
                wait = turn;
            }
        } else {
            // When a TNC or the power comes back, it may do so for every station at once.
            hasteAt = null;
            notBefore = now + random(FIRST_TURNS * turn);
        }
        timer.start(Duration.ofNanos(wait));
    }

    private int sharers() {
        int sum = table.sum(card());
        boolean mayBeMore = isYoung() && !table.relays().stream().allMatch(each -> each.holdsTheSame(sum));
        return Math.max(table.sharers(), mayBeMore ? ASSUMED_CROWD : 1);
    }

    private long period() {
        return stretch(Math.max(every, budget.pace(routineAirtime)));
    }

    private long stretch(long wait) {
        ChannelLoad load = link.load();
        return load.stretch(Duration.ofNanos(wait)).toNanos();
    }

    private void planHaste(long now) {
        boolean isAnswer = isAsked() || (wishes.helper != null && !wishes.helper.latest.young());
        boolean isUnheard = repeatAt != null && now - repeatAt >= 0 && !wishes.isKnown;
        boolean isOwnNews = announced == null
                || !ownCard.get().withVersion(announced.version()).equals(announced);
        boolean hasNews = wishes.list || table.relays().stream().anyMatch(each -> each.lacks.containsValue(true));
        if (!isAnswer && !isUnheard && !isOwnNews && !hasNews && wishes.stranger == null) {
            hasteAt = null;
        } else if (hasteAt == null || (isAnswer && !hasteIsAnswer)) {
            long turns;
            if (isAnswer) {
                turns = NEWS_TURNS / 2;
            } else if (announced == null) {
                turns = FIRST_TURNS;
            } else if (hasNews || isOwnNews) {
                turns = (NEWS_TURNS + 2L * table.neighbors().size()) * (isOwnNews ? 1 : patience());
            } else {
                turns = NEWS_TURNS + 2L * table.known();
            }
            long window = stretch(turns * turn);
            hasteAt = now + window / 8 + random(window - window / 8);
            hasteIsAnswer = isAnswer;
        }
    }

    /** While a crowd is starting there is news all the time, so each beacon waits longer, and gathers more of it. */
    private long patience() {
        boolean isCrowdStarting =
                isYoung() && table.sharers() > 4 && table.relays().stream().allMatch(each -> each.latest.young());
        return isCrowdStarting ? 1L << Math.min(2 * beacons, 4) : 1;
    }

    private boolean isAsked() {
        Neighbor asker = wishes.asker;
        return asker != null && !asker.lacks.isEmpty();
    }

    /** Returns false if the budget has too little. */
    private boolean send(boolean isRoutine, long now) {
        Card card = nextCard();
        boolean withText = isRoutine || (text.length() <= SHORT_TEXT && !isAsked());
        Beacon bare = beacon(card, withText, new DigestWriter(table, card, sequence, 0, now), false);
        int bareLength = BeaconFormat.write(bare).length();
        DigestWriter digest = compose(card, isRoutine, link.mtu() - bareLength, now);
        int wanted = BeaconFormat.write(beacon(card, withText, digest, false)).length();

        long available = budget.available();
        boolean borrows =
                isAsked() && wishes.mayLend(now) && airtime(wanted) > available / 2 && budget.credit() > available;
        int affordable = bytesIn(borrows ? budget.credit() : available);
        if (affordable < Math.min(wanted, bareLength + WORTHWHILE)) {
            return false;
        }
        if (affordable < wanted) {
            digest = compose(card, isRoutine, affordable - bareLength, now);
        }
        Beacon beacon = beacon(card, withText, digest, borrows);
        Message information = BeaconFormat.write(beacon);
        long airtime = airtime(information.length());
        if (borrows) {
            budget.borrow(airtime);
        } else {
            budget.spend(airtime);
        }
        if (isRoutine
                || (withText
                        && beacon.digest() != null
                        && beacon.digest().listed().count() > 0)) {
            routineFrom = now;
            routineAirtime = airtime;
            jitter = 0.85 + 0.1 * context.random().nextDouble();
        }
        digest.sent();
        noteSent(beacon, now);
        sent.increment();
        link.send(BeaconFormat.DESTINATION, information);
        return true;
    }

    private Card nextCard() {
        Card card = ownCard.get();
        if (announced == null) {
            return card.withVersion((int) context.load(VERSION_KEY).orElseGet(() -> random(Card.VERSIONS)) + 1);
        }
        return card.withVersion(announced.version()).equals(announced)
                ? announced
                : card.withVersion(announced.version() + 1);
    }

    private DigestWriter compose(Card card, boolean isRoutine, int room, long now) {
        DigestWriter digest = new DigestWriter(table, card, sequence, room, now);
        Set<Callsign> lacked = new HashSet<>();
        table.relays().forEach(neighbor -> lacked.addAll(neighbor.lacks.keySet()));
        boolean asks = announced == null || wishes.list || !wishes.isKnown;
        if (asks) {
            digest.addList(firstBucket, lists);
        }
        digest.addCards(lacked);
        if (!asks && isRoutine && isListDue(card)) {
            digest.addList(firstBucket, lists);
            // One card more, in turn, for the stations that only listen and so cannot say what they lack.
            List<Member> far = table.inMesh().stream()
                    .filter(each -> each.hops > 1 || table.relays().size() > 1)
                    .toList();
            if (!far.isEmpty() && lacked.isEmpty()) {
                digest.addCards(
                        Set.of(far.get(Math.floorMod(lists + Hashes.bucket(Hashes.number(card.callsign())), far.size()))
                                .callsign));
            }
        }
        return digest;
    }

    /** A station at the edge, or among stations that all hear each other, has nothing to tell neighbours that agree. */
    private boolean isListDue(Card card) {
        List<Neighbor> relays = table.relays();
        int sum = table.sum(card);
        return sinceList + 1 >= LIST_EVERY
                || !relays.stream().allMatch(each -> each.holdsTheSame(sum))
                || (relays.size() > 1 && !relays.stream().allMatch(Neighbor::hearsAll));
    }

    private Beacon beacon(Card card, boolean withText, DigestWriter writer, boolean borrowed) {
        OptionalInt mesh = link.mesh();
        Digest digest = mesh.isPresent() ? writer.digest(mesh.getAsInt(), borrowed, wishes.helper) : null;
        int known = digest == null ? table.known() : 1 + table.inMesh().size();
        return new Beacon(card, withText ? text : null, sequence, period(), isYoung(), known, digest);
    }

    private void noteSent(Beacon beacon, long now) {
        if (!beacon.card().equals(announced)) {
            announced = beacon.card();
            context.store(VERSION_KEY, announced.version());
            wishes.isKnown = false;
            repeats = 0;
        }
        Digest digest = beacon.digest();
        // With no neighbour in sight, one more try is enough.
        boolean mayRepeat = digest != null && repeats < (table.relays().isEmpty() ? 1 : 2);
        repeatAt = mayRepeat ? now + (UNHEARD_TURNS * turn << 2 * repeats++) : null;
        sinceList++;
        if (digest != null && digest.listed().count() > 0) {
            firstBucket = (digest.listed().first() + digest.listed().count()) % Hashes.BUCKETS;
            sinceList = 0;
            lists++;
        }
        sequence = (sequence + 1) % Beacon.SEQUENCES;
        beacons = Math.min(beacons + 1, Beacon.SEQUENCES);
        hasteAt = null;
        wishes.list = false;
        wishes.helper = null;
        wishes.stranger = null;
        wishes.asker = isAsked() ? wishes.asker : null;
    }

    /** Counts each digipeater's repeat, and the bits that stuffing adds. */
    private long airtime(int bytes) {
        return timing.airtime(bytes + 1 + bytes / 50).toNanos() * timing.hops();
    }

    private int bytesIn(long airtime) {
        int bytes = link.mtu();
        while (bytes > 0 && airtime(bytes) > airtime) {
            bytes--;
        }
        return bytes;
    }

    private long random(long bound) {
        return context.random().nextLong(Math.max(1, bound));
    }

    private void requireRoom(Options options) {
        Card card = ownCard.get();
        int needed = LEAST_ROOM
                + BeaconFormat.write(new Beacon(card, text, 0, 0, true, 1, null))
                        .length();
        if (needed > link.mtu()) {
            throw options.error(
                    BeaconOptions.TEXT,
                    "this beacon needs " + needed + " bytes, and a frame has room for " + link.mtu()
                            + "; shorten its text, or raise 'mtu'");
        }
    }
}
