package io.pixstack.ax25.internal.beacon;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Timer;
import io.pixstack.api.config.Options;
import io.pixstack.ax25.BeaconOptions;
import io.pixstack.ax25.internal.beacon.Beacon.Digest;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Sends this station's beacons: routine ones on a schedule, and hasty ones when there is news and the budget allows. */
final class BeaconSender {
    /** The fewest bytes that a frame must have for an address and a digest, beside the rest of a beacon. */
    private static final int LEAST_ROOM = 24;

    /** The length of a hasty beacon with one card. */
    private static final int ONE_CARD = 64;

    /** The length of a beacon with the longest name and text, and a digest that is worth sending. */
    private static final int LONG_BEACON = 256;

    /** A beacon waits until the budget has this many bytes for its digest, since the key-up costs as much. */
    private static final int WORTHWHILE = 48;

    /** The node's address and services, and the link's state, are looked at this often. */
    private static final long GLANCE = Duration.ofSeconds(5).toNanos();

    /** With nothing to wait for, the table and the channel's load are looked at this often. */
    private static final long REVIEW = Duration.ofMinutes(1).toNanos();

    private static final long REVIEW_WHILE_DOWN = Duration.ofSeconds(1).toNanos();

    /** After this many turns, what the neighbours should have answered or passed on is taken to be lost. */
    private static final int UNHEARD_TURNS = 30;

    /** The frames of one answer come less than this many turns apart. */
    private static final int LOAN_TURNS = 10;

    /** Even a list that tells the neighbours nothing goes once in so many beacons, for stations that only listen. */
    private static final int LIST_EVERY = 4;

    /** A hasty beacon has the text only if that is this short, and few stations share the budget. */
    private static final int SHORT_TEXT = 32;

    private static final String VERSION_KEY = "beacon-version";

    private final Context context;
    private final BeaconLink link;
    private final StationTable table;
    private final Wishes wishes;
    private final Supplier<Card> ownCard;
    private final String text;
    private final LinkTiming timing;
    private final Crowd crowd;
    private final Routine routine;
    private final Haste haste;
    private final AirtimeBudget budget;
    private final Timer timer;
    private final Counter sent;

    /** The card in the last beacon. */
    private @Nullable Card announced;

    private int announcedSum;
    private int sequence;
    private int lists;
    private int sinceList;
    private int firstBucket;

    private long notBefore;
    private long reviewAt;
    private @Nullable Card reviewed;

    /** When to send again if no neighbour has shown that it has this station's card. */
    private @Nullable Long repeatAt;

    private int repeats;

    /** When to tell the last news again, to the neighbours that may have missed it. */
    private @Nullable Long retellAt;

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
        text = options.find(BeaconOptions.TEXT).orElse("");
        requireRoom(options, new Beacon(ownCard.get(), text, 0, 0, true, 1, null), link.mtu());
        timing = link.timing();
        long now = context.nanoTime();
        notBefore = now;
        reviewAt = now;
        crowd = new Crowd(table, now);
        routine = new Routine(context, link, table, crowd, options.get(BeaconOptions.EVERY));
        haste = new Haste(context, link, table, crowd);
        budget = new AirtimeBudget(airtime(LONG_BEACON), now);
        sent = context.counter("beacons-sent");
        timer = context.schedule(Duration.ZERO, this::glance);
    }

    /** Returns the card as the neighbours should have it. */
    Card card() {
        return announced == null ? ownCard.get() : announced;
    }

    boolean isYoung() {
        return crowd.isYoung();
    }

    /** Learns that a neighbour's beacon has been taken in. */
    void heard(Beacon beacon, int length) {
        crowd.heard(beacon, context.nanoTime());
        haste.heard(timing.airtime(length).toNanos());
        Digest digest = beacon.digest();
        if (digest != null && digest.borrowed()) {
            wishes.awaitAnswer(context.nanoTime() + haste.turns(LOAN_TURNS));
        }
        review();
    }

    void close() {
        timer.cancel();
    }

    private void glance() {
        long wait = reviewAt - context.nanoTime();
        if (wait > 0 && link.isUp() && ownCard.get().equals(reviewed)) {
            timer.start(Duration.ofNanos(Math.min(GLANCE, wait)));
        } else {
            review();
        }
    }

    private void review() {
        long now = context.nanoTime();
        reviewed = ownCard.get();
        table.expire(now);
        crowd.update(card(), now);
        budget.update(crowd.sharers(), now);
        if (table.neighbors().isEmpty()) {
            wishes.forgetAsks();
        }
        if (link.isUp()) {
            long wait = sendIfDue(now);
            boolean isWaiting = retellAt != null || (repeatAt != null && !wishes.isKnown) || wishes.isAsking();
            reviewAt = now + Math.min(isWaiting ? GLANCE : REVIEW, wait);
        } else {
            // When a TNC or its power comes back, it may do so for every station at once.
            notBefore = now + (announced == null ? 0 : haste.scatter());
            haste.cancel();
            reviewAt = now + REVIEW_WHILE_DOWN;
        }
        timer.start(Duration.ofNanos(Math.min(GLANCE, reviewAt - now)));
    }

    /** Returns how long it is until a beacon may be due. */
    private long sendIfDue(long now) {
        if (retellAt != null && now - retellAt >= 0) {
            retellAt = null;
            table.relays().forEach(Neighbor::mayHaveMissedNews);
        }
        long untilRoutine = announced == null ? Long.MAX_VALUE : routine.remaining(now);
        long untilHasty = haste.remaining(reasonForHaste(now), now);
        long wait = Math.max(Math.min(untilRoutine, untilHasty), notBefore - now);
        if (wait > 0) {
            return wait;
        }
        // If a routine beacon must wait for the budget, news may still go.
        boolean isRoutine = announced == null || untilRoutine <= 0;
        boolean isSent = (isRoutine && send(true, now)) || (announced != null && untilHasty <= 0 && send(false, now));
        notBefore = now + (isSent ? 0 : haste.scatter());
        return haste.turns(1);
    }

    private Haste.@Nullable Reason reasonForHaste(long now) {
        if (announced == null) {
            return Haste.Reason.FIRST;
        }
        if (wishes.isAsked() || wishes.helper(table, now) != null) {
            return Haste.Reason.ANSWER;
        }
        if (!nextCard().equals(announced)) {
            return Haste.Reason.CHANGE;
        }
        boolean isUnheard = repeatAt != null && now - repeatAt >= 0 && !wishes.isKnown;
        if (isUnheard || wishes.list || table.relays().stream().anyMatch(each -> each.lacks.containsValue(true))) {
            return Haste.Reason.NEWS;
        }
        return wishes.hello || wishes.isMissed || shouldConfirm() ? Haste.Reason.HELLO : null;
    }

    /** A few stations can afford to say that they agree, which stops the others' repeats and shows that they are few. */
    private boolean shouldConfirm() {
        if (!crowd.isSmall() || !isYoung()) {
            return false;
        }
        int sum = table.sum(card());
        return sum != announcedSum && table.relays().stream().anyMatch(each -> each.holdsTheSame(sum));
    }

    /** Returns false if the budget has too little. */
    private boolean send(boolean isRoutine, long now) {
        Card card = nextCard();
        Neighbor helper = wishes.helper(table, now);
        boolean withText = isRoutine || (text.length() <= SHORT_TEXT && crowd.isSmall());
        int bare = length(beacon(card, withText, new DigestWriter(table, card, sequence, helper, 0, now), false));
        long available = isRoutine ? budget.available() : budget.availableForNews(airtime(ONE_CARD));
        if (airtime(bare) > available && !mayBorrow(now)) {
            return false;
        }
        DigestWriter digest = compose(card, helper, isRoutine, link.mtu() - bare, now);
        int wanted = length(beacon(card, withText, digest, false));
        boolean borrows = mayBorrow(now) && airtime(wanted) > available / 2 && budget.credit() > available;
        int affordable = bytesIn(borrows ? budget.credit() : available);
        if (affordable < Math.min(wanted, bare + WORTHWHILE)) {
            return false;
        }
        if (affordable < wanted) {
            digest = compose(card, helper, isRoutine, affordable - bare, now);
        }
        Beacon beacon = beacon(card, withText, digest, borrows);
        Message information = BeaconFormat.write(beacon);
        long airtime = airtime(information.length());
        if (borrows) {
            budget.borrow(airtime);
        } else {
            budget.spend(airtime, !isRoutine);
        }
        if (isRoutine) {
            routine.sent(airtime, now);
        }
        long unheardAt = now + haste.turns(UNHEARD_TURNS);
        retellAt = digest.sent() && !crowd.isRushing() ? Long.valueOf(unheardAt) : null;
        if (helper != null) {
            wishes.asked(helper, unheardAt);
        }
        noteSent(beacon, now);
        link.send(BeaconFormat.DESTINATION, information);
        return true;
    }

    private boolean mayBorrow(long now) {
        return (wishes.isAsked() || crowd.isNewHub()) && wishes.mayLend(now);
    }

    private Card nextCard() {
        Card card = ownCard.get();
        if (announced == null) {
            return card.withVersion(1 + (int) context.load(VERSION_KEY).orElseGet(context.random()::nextLong));
        }
        boolean isSame = card.withVersion(announced.version()).equals(announced);
        return isSame ? announced : card.withVersion(announced.version() + 1);
    }

    private DigestWriter compose(Card card, @Nullable Neighbor helper, boolean isRoutine, int room, long now) {
        DigestWriter digest = new DigestWriter(table, card, sequence, helper, room, now);
        boolean isUnheard = !wishes.isKnown && crowd.isSmall();
        if (announced == null || isUnheard || wishes.list || helper != null) {
            digest.addList(firstBucket, lists);
            digest.addLackedCards();
        } else {
            digest.addLackedCards();
            if (isRoutine && isListDue(card)) {
                digest.addList(firstBucket, lists);
                digest.addCardInTurn(lists);
            }
        }
        return digest;
    }

    /** Neighbours that agree need the list only for its ages, and not at all from the edge or if all hear each other. */
    private boolean isListDue(Card card) {
        if (routine.hasAirtimeToSpare() || !table.isAgreed(card)) {
            return true;
        }
        List<Neighbor> relays = table.relays();
        boolean isRelay = relays.size() > 1 && !relays.stream().allMatch(Neighbor::hearsAll);
        return sinceList >= (!isRelay ? LIST_EVERY - 1 : isYoung() ? 0 : 1);
    }

    private Beacon beacon(Card card, boolean withText, DigestWriter writer, boolean borrowed) {
        OptionalInt mesh = link.mesh();
        Digest digest = mesh.isPresent() ? writer.digest(mesh.getAsInt(), borrowed) : null;
        int known = digest == null ? table.known() : table.knownInMesh();
        return new Beacon(card, withText ? text : null, sequence, routine.period(), isYoung(), known, digest);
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
        boolean mayRepeat = digest != null && repeats < (table.relays().isEmpty() ? 1 : 3);
        repeatAt = mayRepeat
                ? Long.valueOf(now + (haste.turns(UNHEARD_TURNS / 2) << (2 * repeats)) + haste.scatter())
                : null;
        repeats += mayRepeat ? 1 : 0;
        announcedSum = digest == null ? 0 : digest.sum();
        sinceList++;
        if (digest != null && digest.listed().count() > 0) {
            firstBucket = (digest.listed().first() + digest.listed().count()) % Hashes.BUCKETS;
            sinceList = 0;
            lists++;
        }
        sequence = (sequence + 1) % Beacon.SEQUENCES;
        haste.sent();
        wishes.list = false;
        wishes.hello = false;
        wishes.isMissed = false;
        wishes.asker = wishes.isAsked() && digest != null && digest.hasCards() ? wishes.asker : null;
        sent.increment();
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

    private static int length(Beacon beacon) {
        return BeaconFormat.write(beacon).length();
    }

    private static void requireRoom(Options options, Beacon bare, int mtu) {
        int needed = LEAST_ROOM + length(bare);
        if (needed > mtu) {
            throw options.error(
                    BeaconOptions.TEXT,
                    "this beacon needs " + needed + " bytes, and a frame has room for " + mtu
                            + "; shorten its text, or raise 'mtu'");
        }
    }
}
